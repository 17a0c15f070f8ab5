import { expect, test } from 'vitest';
import { build, outputsAt } from './documents.ts';

// Format 1 left these to users, so no later function or symbol may take one from a document.
const NAMES = ['t', 'time', 'step', 'min', 'max', 'abs', 'capacity', 'frequency', 'unit'];

test.each(NAMES)('a parameter may be called %s', (name) => {
  const system = build(`
box: { ${name}: [1, 4] }
geometry: { regions: { a: { outline: { rectangle: [[0, 0], [1, 1]], boundary: { left: hot, right: cold } } } } }
mesh: { size: 1, grading: 1 }
physics: { type: diffusion, diffusion: ${name}, boundaries: { hot: { flux: 1 }, cold: { value: 0 } } }
outputs: { end: { mean: ${name} * ${name} * u, over: hot } }`);
  expect(outputsAt(system, [3]).end).toBeCloseTo(3, 12);
});
