// Shapes from the reduced basis literature, as their documents would draw them.
import { parse as parseYaml } from 'yaml';
import { parseFormula } from '../src/document/formulas.ts';
import { checkShape } from '@ritz/schema';
import { Geometry, MeshOptions } from '../src/document/geometry.ts';
import { buildShape } from '../src/geometry/build-shape.ts';

/** `text` has `geometry`, `mesh`, and under `box` each parameter's range. */
export function build(text, files = {}) {
  const { box = {}, geometry, mesh } = parseYaml(text);
  const parameters = Object.entries(box).map(([name, [min, max]]) => ({
    name,
    min,
    max,
    scale: 'linear',
  }));
  const formula = (source, path, extra = []) =>
    parseFormula(source, [...Object.keys(box), ...extra], path);
  if (geometry) checkShape(Geometry, geometry, '');
  if (mesh) checkShape(MeshOptions, mesh, '');
  const context = { parameters, formula, files: new Map(Object.entries(files)) };
  return { ...buildShape({ geometry, mesh }, context, 500_000), parameters };
}

const plates = [1, 2, 3, 4].flatMap((i) => [
  `    left${i}: { outline: { rectangle: [[-2.5, ${i} - t], [-0.5, ${i}]] } }`,
  `    right${i}: { outline: { rectangle: [[0.5, ${i} - t], [2.5, ${i}]] } }`,
]);

const halfThickness = '5 * t * (0.2969*s - 0.126*s^2 - 0.3516*s^4 + 0.2843*s^6 - 0.1036*s^8)';
const camberLine = '4 * c * s^2 * (1 - s^2)';

export const DRAWINGS = {
  graetz: `
box: { l: [1, 5] }
geometry:
  regions:
    entry: { outline: { rectangle: [[0, 0], [1, 1]], boundary: { left: inlet, top: cold, bottom: cold } } }
    heated: { outline: { rectangle: [[1, 0], [1 + l, 1]], boundary: { top: top, bottom: bottom } } }
    exit: { outline: { rectangle: [[1 + l, 0], [3 + l, 1]], boundary: { top: cold, bottom: cold } } }`,
  venturi: `
box: { h: [0.25, 0.5], l: [2, 4], r: [0.1, 0.2] }
geometry:
  regions:
    fluid:
      outline:
        - [0, 0]
        - { to: [0, 1], boundary: inlet }
        - [4 - r, 1]
        - { to: [4, 1 - r], centre: [4 - r, 1 - r] }
        - [4, h + r]
        - { to: [4 + r, h], centre: [4 + r, h + r] }
        - [4 + l - r, h]
        - { to: [4 + l, h + r], centre: [4 + l - r, h + r] }
        - [4 + l, 1 - r]
        - { to: [4 + l + r, 1], centre: [4 + l + r, 1 - r] }
        - [8 + l, 1]
        - { to: [8 + l, 0], boundary: outlet }`,
  bend: `
box: { w: [0.05, 0.2] }
geometry:
  regions:
    fluid:
      outline:
        - [1 - w, -0.8]
        - { to: [1 + w, -0.8], boundary: inlet }
        - [1 + w, 0]
        - { to: [(1 + w) * cos(0.8), (1 + w) * sin(0.8)], centre: [0, 0], boundary: outer }
        - [(1 + w) * cos(0.8) - 0.8 * sin(0.8), (1 + w) * sin(0.8) + 0.8 * cos(0.8)]
        - to: [(1 - w) * cos(0.8) - 0.8 * sin(0.8), (1 - w) * sin(0.8) + 0.8 * cos(0.8)]
          boundary: outlet
        - [(1 - w) * cos(0.8), (1 - w) * sin(0.8)]
        - { to: [1 - w, 0], centre: [0, 0], boundary: inner }
mesh: { grading: 1 }`,
  addedMass: `
box: { a: [0.5, 3.5], d: [4, 8], b: [0.1, 3.2] }
geometry:
  regions:
    fluid:
      outline: { rectangle: [[-4, -1], [4, d]], boundary: { top: surface } }
      holes:
        - { rectangle: [[-a, 0.5], [a, 0.5 + b]], boundary: { top: top, bottom: bottom } }`,
  fin: `
box: { t: [0.2, 0.4] }
geometry:
  regions:
    post: { outline: { rectangle: [[-0.5, 0], [0.5, 4]], boundary: { bottom: root } } }
${plates.join('\n')}
  extrude: [{ thickness: 1 }]`,
  naca: `
box: { t: [0.04, 0.24], c: [0, 0.012] }
geometry:
  regions:
    air:
      outline: { rectangle: [[-2, -2], [4, 2]], boundary: far }
      holes:
        - - { curve: [s^2, ${camberLine} + ${halfThickness}], boundary: upper }
          - { curve: [s^2, ${camberLine} - ${halfThickness}], s: [1, 0], boundary: lower }
    wake: { outline: { rectangle: [[1.5, -0.5], [3, 0.5]] } }`,
  bypass: `
box: { tau: [0.1, 1.45], rho: [0.1, 1.9], theta: [0, 1.0471975511965976] }
geometry:
  regions:
    blood:
      outline:
        - [0, 0]
        - [rho, 0]
        - [rho, tau]
        - [2, tau + (2 - rho) * tan(theta)]
        - { to: [2, 3 - tau + (2 - rho) * tan(theta)], boundary: end }
        - [rho, 3 - tau]
        - [rho, 3]
        - [0, 3]`,
  vorticity: `
box: { l: [0.1, 0.35] }
geometry:
  points: { lower: [0.9 + l, 0.4], upper: [0.9 + l, 0.6] }
  regions:
    fluid:
      outline: { rectangle: [[0, 0], [2, 1]], boundary: { left: inlet, right: outlet } }
      holes:
        - - [0.9, 0.4]
          - { to: lower, boundary: control }
          - { to: upper, boundary: rear }
          - { to: [0.9, 0.6], boundary: control }
          - { to: [0.9, 0.4], centre: [0.9, 0.5], turn: anticlockwise, boundary: nose }
    wake:
      outline: [lower, [0.9 + l + 11/15 * (1.1 - l), 0.2], [0.9 + l + 11/15 * (1.1 - l), 0.8], upper]
mesh: { sizes: { lower: 0.0002, upper: 0.0002 } }`,
  quarterBody: `
box: { l: [0.1, 0.3] }
geometry:
  regions:
    fluid: { outline: { rectangle: [[0, 0.5], [2, 1]], boundary: { left: inlet } } }
    body:
      outline:
        - [0.9 + l, 0.5]
        - { to: [0.9 + l, 0.6], boundary: rear }
        - { to: [0.9, 0.6], boundary: control }
        - { to: [0.8, 0.5], centre: [0.9, 0.5], boundary: nose }
  extrude:
    - { thickness: 0.2, regions: [fluid], bottom: middle }
    - { thickness: 0.3, regions: { fluid: fluid, body: fluid }, bottom: cap, top: lid }`,
};
