import { fileURLToPath } from 'node:url';
import { answersOf } from '@ritz/operations';
import { buildSystem } from '@ritz/problem';
import { parseDocument, readExample } from '@ritz/problem/document';
import { FullProblem, train } from '@ritz/training';
import { refined } from './physics/documents.ts';

const EXAMPLES = fileURLToPath(new URL('../../../examples', import.meta.url));
const SIDES = { left: 'left', right: 'right', bottom: 'bottom', top: 'top' };

/** The rectangle (0, a) × (0, 1), or with `depth` a box, whose faces have names. */
export function box({ a = [1, 2], more = [], depth = 0, size = 0.5, ...rest }) {
  return {
    version: 1,
    name: 'box',
    parameters: [{ name: 'a', min: a[0], max: a[1] }, ...more],
    geometry: {
      regions: {
        fluid: {
          outline: {
            rectangle: [
              [0, 0],
              ['a', 1],
            ],
            boundary: SIDES,
          },
        },
      },
      ...(depth && { extrude: [{ thickness: depth, bottom: 'back', top: 'front' }] }),
    },
    mesh: { size, grading: 1 },
    ...rest,
  };
}

export function build(document, { refine = false } = {}) {
  const system = buildSystem({ document: parseDocument(document), files: new Map() });
  return refine ? refined(system) : system;
}

export const solveFull = (document, point, options?) =>
  new FullProblem(build(document, options)).solve(point).outputs;

/** An example, with some keys of its sections changed. */
export async function example(name, changes = {}) {
  const { document } = await readExample(EXAMPLES, name);
  const changed = Object.entries(changes).map(([key, own]) => [key, { ...document[key], ...own }]);
  return { ...document, ...Object.fromEntries(changed) };
}

export function trainDocument(document) {
  const system = build(document);
  const { model, field } = train(system);
  return { id: '', system, model, field, answers: answersOf('', model) };
}

/** Each node of a field's answer, with its coordinates and its values. */
export function atNodes({ mesh: { dimension, points }, fields }, name) {
  const { components, values } = fields[name];
  return Array.from({ length: points.length / dimension }, (_, k) => ({
    at: points.slice(k * dimension, (k + 1) * dimension),
    value: values.slice(k * components, (k + 1) * components),
  }));
}
