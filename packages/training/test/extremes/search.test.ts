// The evaluator alone, against errors that are as bad as they may be.
import { Expansion, TaylorBox } from '@ritz/expression';
import { norm, seededRandom } from '@ritz/linalg';
import { describe, expect, test } from 'vitest';
import { BoxExtreme } from '../../../online/src/box/extreme.ts';
import { LinearVector } from '../../../online/src/box/products.ts';
import { A, madeUp, parameters, range } from './made-up.ts';

/** The largest share of its bound that the error of the value and of each derivative takes. */
function worstShares(shape, trials) {
  const random = seededRandom(5);
  const worst = [0, 0, 0];
  for (let trial = 0; trial < trials; trial++) {
    const { extreme, exact, draw } = madeUp(random, { ...shape, sign: trial % 2 ? 1 : -1 });
    const state = range(3).map((d) =>
      draw(shape.length).map((x) => x * 10 ** (d && 2 * random() - 1)),
    );
    const errors = range(3).map(() => 10 ** (-4 * random()));
    const coordinates = state.map((x) => Float64Array.from(x));
    extreme.find([A], 2, { size: shape.length, coordinates }, errors);
    if (!shape.isOpen)
      exact(state).forEach((x, d) => expect(extreme.value[d] - x).toBeCloseTo(0, 7));
    for (let k = 0; k < 8; k++) {
      const full = exact(
        state.map((x, d) => {
          const e = draw(shape.length);
          return x.map((entry, i) => entry + (errors[d] * e[i]) / norm(e));
        }),
      );
      if (!(full[0] >= extreme.lower && full[0] <= extreme.upper)) worst[0] = Infinity;
      for (const d of range(3))
        worst[d] = Math.max(worst[d], Math.abs(full[d] - extreme.value[d]) / extreme.bound[d]);
    }
  }
  return worst;
}

describe('the bounds of a maximum and of its derivatives hold, and are nearly reached', () => {
  test.each([
    ['one site', { components: 1, width: 1, count: 1, length: 1 }, 100, 0.99],
    ['many sites', { components: 1, width: 1, count: 90, length: 2 }, 100, 0.9],
    ['several readings', { components: 1, width: 3, count: 40, length: 2 }, 60, 0.5],
    ['the length at one site', { components: 2, width: 2, count: 1, length: 2 }, 600, 0.7],
    ['lengths at many', { components: 3, width: 2, count: 40, length: 3 }, 100, 0.4],
  ])('%s', (_, shape, trials, reached) => {
    const worst = worstShares(shape, trials);
    expect(Math.max(...worst)).toBeLessThanOrEqual(1);
    expect(Math.min(...worst)).toBeGreaterThan(reached);
  });

  test.each([1, 2])('where only a few sites are kept, with %i components', (components) => {
    const isOpen = ({ members }, root) => members.includes(root.members[0]);
    const worst = worstShares({ components, width: 1, count: 60, length: 2, isOpen }, 80);
    expect(Math.max(...worst)).toBeLessThanOrEqual(1);
    expect(Math.min(...worst)).toBeGreaterThan(0.4);
  });
});

test('a search reads few of the sites', () => {
  const shape = { sign: 1, components: 1, width: 1, count: 5000, length: 3 };
  const { extreme, draw } = madeUp(seededRandom(1), shape);
  const [group] = extreme.groups;
  const measure = group.measure.bind(group);
  let read = 0;
  group.measure = (entry) => (read++, measure(entry));
  extreme.find([A], 0, { size: 3, coordinates: [Float64Array.from(draw(3))] }, [1e-3]);
  expect(read).toBeLessThan(100);
});

test('a length that may be zero has no second derivative', () => {
  const shape = { sign: 1, components: 2, width: 1, count: 3, length: 2 };
  const { extreme } = madeUp(seededRandom(1), shape);
  const state = { size: 2, coordinates: range(3).map(() => Float64Array.of(0.1, 0.1)) };
  extreme.find([A], 1, state, [1, 1]);
  expect(extreme.fault).toBeUndefined();
  extreme.find([A], 2, state, [1, 1, 1]);
  expect(extreme.fault).toMatch(/may be zero/);
});

test.each([
  ['one site', { components: 1, width: 1, count: 1, length: 1 }],
  ['many sites', { components: 1, width: 2, count: 40, length: 2 }],
  ['one length', { components: 2, width: 2, count: 1, length: 2 }],
  ['many lengths', { components: 2, width: 2, count: 30, length: 2 }],
])('over a box, the form of %s holds the maximum, and is nearly reached', (_, shape) => {
  const random = seededRandom(3);
  let worst = 0;
  for (let trial = 0; trial < 120; trial++) {
    const { data, exact, draw } = madeUp(random, { ...shape, sign: trial % 2 ? 1 : -1 });
    const [radius, error, rate] = [-3, -6, -2].map((power) => 10 ** (power * random()));
    const box = new TaylorBox([{ lower: A - radius, upper: A + radius }]);
    const parts = [1, rate].map((scale) => Float64Array.from(draw(shape.length), (x) => scale * x));
    const expansion = new Expansion(box, (i) => box.variable(i));
    const { terms, remainder } = new BoxExtreme(data, { parameters }).over({
      box,
      expansion,
      error,
      u: new LinearVector(parts),
    });
    for (const x of [-1, -1, -0.3, 0, 1, 1]) {
      const e = draw(shape.length);
      const u = e.map((own, i) => parts[0][i] + x * parts[1][i] + (error * own) / norm(e));
      const [full] = exact([u, u, u], A + x * radius);
      worst = Math.max(worst, Math.abs(full - terms[0] - x * terms[1]) / remainder);
    }
  }
  expect(worst).toBeLessThanOrEqual(1);
  expect(worst).toBeGreaterThan(0.8);
});
