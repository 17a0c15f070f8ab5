import { buildSystem } from '@ritz/problem';
import { parseDocument } from '@ritz/problem/document';
import { stringify } from 'yaml';
import { mutateData, pick, repeat, spoiltFile } from './mutate.ts';

const boundary = { left: 'root', right: 'tip', bottom: 'floor' };
const strip = (name, length, keys) => ({
  version: 1,
  name,
  parameters: [
    { name: 'a', min: 1, max: 2 },
    { name: 'q', min: 1, max: 3 },
  ],
  geometry: {
    regions: {
      strip: {
        outline: {
          rectangle: [
            [0, 0],
            [length, 0.5],
          ],
          boundary,
        },
      },
    },
  },
  mesh: { size: 0.5 },
  ...keys,
  training: { maxSize: 3, samples: 12, ...keys.training },
});
const heat = (keys, tip = { flux: 'q' }) => ({
  type: 'diffusion',
  boundaries: { root: { value: 1 }, tip },
  ...keys,
});
const solid = { type: 'elasticity', plane: 'stress', modulus: 'q', poisson: 0.3 };
const level = { mean: 'u', over: 'tip' };

/** A tiny problem of each family. */
export const DOCUMENTS = [
  strip('peak', 'a', {
    physics: heat({ reaction: 1 }),
    outputs: {
      level,
      peak: { max: 'u' },
      flow: { quantity: 'heat-flow', over: 'root' },
      ratio: { expression: 'peak / level' },
    },
  }),
  strip('cells', 1, {
    physics: heat({ reaction: 'a^4' }),
    outputs: { level },
    training: { maxSize: 1, maxCells: 3 },
  }),
  strip('in-time', 1, {
    physics: heat({ conductivity: 'a', capacity: 2 }),
    time: { step: 0.1, initial: 1 },
    outputs: { level, peak: { max: 'u' } },
  }),
  strip('structure', 'a', {
    physics: { ...solid, density: 1, boundaries: { root: 'clamped', tip: { traction: [0, 1] } } },
    outputs: {
      sag: { mean: 'uy', over: 'tip' },
      stress: { max: 'mises' },
      first: { frequency: 1 },
    },
  }),
  strip('heated', 1, {
    physics: {
      ...solid,
      ...{ expansion: 1e-3, stressFree: 0, heat: { boundaries: { root: { value: 'a' } } } },
      boundaries: { root: 'symmetry', floor: 'symmetry' },
    },
    outputs: { stretch: { mean: 'ux', over: 'tip' } },
  }),
  strip('interpolated', 1, { physics: heat({ source: 'sin(a * x)' }), outputs: { level } }),
  strip('radiating', 1, {
    physics: heat({ conductivity: 'a + u', capacity: 1 }, { flux: 'q - u^4' }),
    time: { step: 0.1, initial: 1 },
    outputs: { level },
  }),
  strip('inertia', 1, {
    physics: {
      ...{ type: 'navier-stokes', viscosity: 'a', density: 1, force: ['q * y', 'x'] },
      boundaries: { tip: 'no-stress', otherwise: 'no-slip' },
    },
    outputs: { speed: { mean: 'u', over: 'tip' } },
  }),
];

const WORDS = 'u x y z t a q abs(u) 1/u min(a,q) *a &a ~ .nan [ ] { } : # - "'.split(' ');

/** Reads a spoilt document, meshes it and assembles it. */
export function documents(random) {
  const original = pick(random, DOCUMENTS);
  const source =
    random() < 0.5
      ? spoiltFile(random, [stringify(original)], WORDS)
      : (repeat(random, original, (before) => mutateData(random, before)) ?? {});
  const document = parseDocument(source);
  // So long a strip is a sound problem of half a million cells, which the fuzzer has no memory for.
  if (JSON.stringify(document).includes(String(2 ** 16))) return;
  buildSystem({ document, files: new Map() });
}
