// A stiff spring in a soft random network, whose factor has rows of hundreds of entries. Each update
// of the stiff rows is too small to change them, so the factorization's errors all have one sign.
import { ONE } from '@ritz/expression';
import {
  addScaled,
  analyze,
  diagonal,
  diagonalMatrix,
  dot,
  fromTriplets,
  norm,
  seededRandom,
} from '@ritz/linalg';
import { CoercivityBound } from '@ritz/online';
import { expect, it } from 'vitest';
import { isDefinite } from '../src/full/definiteness.ts';
import { Factorizer } from '../src/full/factorizer.ts';
import { setUp } from '../src/steady/set-up.ts';
import { range, system } from './systems.ts';

const N = 3000;
const random = seededRandom(1);
const shuffled = () =>
  range(N)
    .map((i) => [random(), i])
    .sort(([a], [b]) => a - b)
    .map(([, i]) => i);
const links = [
  ...range(N).map((i) => [i, (i + 1) % N]),
  ...[shuffled(), shuffled()].flatMap((order) =>
    range(N / 2).map((k) => order.slice(2 * k, 2 * k + 2)),
  ),
];

function assemble(stiffness, more = []) {
  const entries = links.flatMap((link) =>
    link.flatMap((i) => link.map((j) => [i, j, (i === j ? 1 : -1) * stiffness(link)])),
  );
  const [i, j, values] = [0, 1, 2].map((k) => [...entries, ...more].map((entry) => entry[k]));
  return fromTriplets(N, N, i, j, values);
}

const { position } = analyze(assemble(() => 1)).tree;
const step = (link) => Math.min(...link.map((i) => position[i]));
const stiff = links.reduce((last, link) => (step(link) > step(last) ? link : last));
const [held] = stiff;
const force = new Float64Array(N).map((_, i) => Number(i === held));

/** Every entry is exact, so the vector of ones has just the energy of the spring to the ground. */
const network = (soft, ground) =>
  assemble((link) => (link === stiff ? 1.25 : soft), [[held, held, ground]]);

const problem = (matrix, innerProduct) => ({
  ...system({ parameters: { k: [1, 1] }, operator: [[1, [[1]]]], load: [] }),
  unknowns: N,
  operator: [{ label: '', coefficient: ONE, matrix }],
  load: [{ label: '', coefficient: ONE, vector: force }],
  innerProduct,
});

const GROUND = 2 ** -42;
const SOFT = [32, 36, 38].map((bits) => 2 ** -bits);

it.each(SOFT)('keeps α under the Rayleigh quotient of ones, with soft springs of %d', (soft) => {
  const matrix = network(soft, GROUND);
  const weights = diagonal(matrix);
  const { operatorClass, full, sampling } = setUp(problem(matrix, diagonalMatrix(weights)));
  const bound = new CoercivityBound(operatorClass.stability(full, sampling).data());
  const alpha = bound.at(Float64Array.of(1), Float64Array.of(0));
  const quotient = GROUND / weights.reduce((sum, weight) => sum + weight);
  expect(alpha).toBeLessThanOrEqual(quotient);
  expect(alpha).toBeGreaterThan(0.4 * quotient);
});

it.each(SOFT)('has a slack that covers the factor of X, with soft springs of %d', (soft) => {
  const { innerProduct } = setUp(problem(network(soft, 16 * GROUND))).full;
  const image = force.slice();
  innerProduct.represent(image, 1);
  expect(Math.abs(dot(image, image) * 16 * GROUND - 1)).toBeLessThanOrEqual(innerProduct.slack);
});

it.each(SOFT)('calls no indefinite matrix definite, with soft springs of %d', (soft) => {
  const factorizer = new Factorizer([network(soft, 0)]);
  expect(isDefinite(factorizer, [[1, network(soft, -GROUND / 32)]])).toBe(false);
  expect(isDefinite(factorizer, [[1, network(soft, GROUND)]])).toBe(true);
});

it.each(SOFT)('allows for what a solve loses in a long row, with soft springs of %d', (soft) => {
  const { innerProduct } = setUp(problem(network(soft, 16 * GROUND))).full;
  // The pair's forces cancel in the end, and hide the light load's updates until then.
  const pair = new Float64Array(N).map((_, i) => (i === stiff[0]) - (i === stiff[1]));
  for (let bits = 46; bits < 56; bits++) {
    const light = pair.map((entry) => (entry === 0 ? 2 ** -bits : 0));
    const images = [addScaled(light.slice(), 1, pair), pair.slice(), light];
    for (const image of images) innerProduct.represent(image, 1);
    const allowed = images.reduce((sum, image) => sum + innerProduct.solveError * norm(image), 0);
    const [both, ...parts] = images;
    for (const part of parts) addScaled(both, -1, part);
    expect(norm(both)).toBeLessThan(allowed / 2);
  }
});
