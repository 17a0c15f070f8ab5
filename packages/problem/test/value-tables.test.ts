import { expect, test } from 'vitest';
import { parseDocument } from '../src/document/index.ts';
import { refusal } from './problems.ts';

const plate = (physics) => `version: 1
name: plate
parameters: [{ name: a, min: 1, max: 2 }]
geometry: { regions: { plate: { outline: { rectangle: [[0, 0], [a, 1]] } } } }
physics: { ${physics} }
outputs: { mean: { mean: u } }`;

test.each([
  ['diffusion', 'conductivity: [[300, 50], [400, 45], [500, 41], [600, 38]]', 'conductivity'],
  ['diffusion', 'conductivity: [[300, 50], [400, 45], [500, 41]]', 'conductivity'],
  ['diffusion', 'conductivity: { 300: 50, 400: 45 }', 'conductivity'],
  ['diffusion', 'regions: { plate: { capacity: [[0, 5], [9, 6]] } }', 'regions.plate.capacity'],
  ['elasticity', 'modulus: { table: [[20, 210e9], [400, 170e9]] }', 'modulus.table'],
])('a table in %s is told to become a formula: %s', (type, keys, path) => {
  expect(refusal(() => parseDocument(plate(`type: ${type}, ${keys}`)))).toContain(
    `line 5: physics.${path}: Ritz reads no tables of values, so write a formula`,
  );
});

test('a tensor is no table', () => {
  const { physics } = parseDocument(plate('type: diffusion, conductivity: [[2, 1], [1, 3]]'));
  expect(physics).toHaveProperty('conductivity.1.1', 3);
});
