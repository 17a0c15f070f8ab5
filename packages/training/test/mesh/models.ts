import { openModelFile } from '@ritz/online';
import { openModel } from '@ritz/operations';
import { parseDocument } from '@ritz/problem/document';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { trainModel } from '../../src/index.ts';
import { Sampler } from '../../src/sampling.ts';

/** `keys` are a document's as YAML, with each parameter's range under `box`. */
export function sourceOf(keys, files = {}) {
  const { box = { a: [1, 2] }, ...rest } = parse(keys);
  const parameters = Object.entries(box).map(([name, [min, max]]) => ({ name, min, max }));
  const training = { samples: 30, ...rest.training };
  const document = parseDocument({ version: 1, name: 'test', parameters, ...rest, training });
  return { document, files: new Map(Object.entries(files)) };
}

export async function opened(bytes) {
  const file = await openModelFile(bytes, 'model');
  return { file, ...openModel(file), warnings: file.summary.training.warnings };
}

export const modelOf = (keys, files?) =>
  opened(trainModel(sourceOf(keys, files), () => {}, { threads: 1 }));

/** Points that training has not seen, some of them on the box's faces. */
export function freshPoints({ summary: { parameters } }, count = 20) {
  return new Sampler(parameters, 99)
    .validationSet(count)
    .map((point) => Object.fromEntries(parameters.map(({ name }, i) => [name, point[i]])));
}

export function expectWithinThree(estimate, error, where?) {
  expect(estimate / Math.abs(error), JSON.stringify(where)).toBeGreaterThan(1 / 3);
  expect(estimate / Math.abs(error), JSON.stringify(where)).toBeLessThan(3);
}

/** The torsion of three squares of side a. Its integral is a⁴ times a value that many papers on adaptivity give. */
export const ELL = `
geometry:
  regions:
    ell: { outline: [[0, 0], [0, -a], [a, -a], [a, a], [-a, a], [-a, 0]] }
physics: { type: diffusion, source: 1, boundaries: { otherwise: { value: 0 } } }`;
export const ellIntegral = ({ a }) => 0.2140758036 * a ** 4;

/** The torsion of a disc, or of a cylinder of height 1 with free ends. Its error is mostly the polygon's. */
export const disc = (extrude = '') => `
geometry:
  regions: { disc: { outline: { circle: { centre: [0, 0], radius: a }, boundary: rim } } }
  ${extrude}
physics: { type: diffusion, source: 1, boundaries: { rim: { value: 0 } } }
outputs: { s: { integral: u } }`;
export const discIntegral = ({ a }) => (Math.PI * a ** 4) / 8;

/** A rod with a reaction k and a source p, held at `end`. */
export const rod = (element) => `
box: { a: [1, 2], k: [5, 40], p: [0, 100], end: [0, 1] }
geometry: { regions: { rod: { outline: { rectangle: [[0, 0], [a, 0.5]], boundary: { left: left } } } } }
physics:
  type: diffusion
  element: ${element}
  reaction: k
  source: -p
  boundaries: { left: { value: end } }
outputs: { s: { integral: u }, twice: { expression: 2 * s + k }, area: { integral: 1 } }`;
export const rodIntegral = ({ a, k, p, end }) =>
  0.5 * ((-p / k) * a + ((end + p / k) * Math.tanh(Math.sqrt(k) * a)) / Math.sqrt(k));
