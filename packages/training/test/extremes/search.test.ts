// The evaluator alone, on made-up sites in the Euclidean inner product, against errors that are as bad as they may be.
import { norm, seededRandom } from '@ritz/linalg';
import { Derivatives } from '@ritz/model';
import { Extreme } from '@ritz/online';
import { describe, expect, test } from 'vitest';
import { growTree, layOut } from '../../src/extremes/tree.ts';

const range = (length) => Array.from({ length }, (_, i) => i);
const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);
const parameters = [{ name: 'a', min: -2, max: 2, scale: 'linear' }];
const A = 0.7;
/** Each with its first two derivatives at A. */
const COEFFICIENTS = {
  1: [1, 0, 0],
  a: [A, 1, 0],
  '1 - 2 * a^2': [1 - 2 * A * A, -4 * A, -4],
};

function madeUp(random, { sign, components, width, count, length, isOpen = () => true }) {
  const draw = (n) => range(n).map(() => 2 * random() - 1);
  const texts = Object.keys(COEFFICIENTS);
  const terms = range(components * width).map((t) => ({
    text: texts[Math.floor(3 * random())],
    i: t % components,
    j: Math.floor(t / components),
  }));
  const rows = range(count * width).map(() => draw(length));
  const weights = Float64Array.from(rows, (row) => norm(row));
  const nodes = Int32Array.from(range(count));
  const sites = { width, length, rows: Float64Array.from(rows.flat()), weights, nodes };
  const root = growTree(sites, () => 1);
  const group = {
    ...layOut(sites, root, (cluster) => isOpen(cluster, root)),
    coefficients: terms.map(({ text }) => text),
    components: Int32Array.from(terms, ({ i }) => i),
    readings: Int32Array.from(terms, ({ j }) => j),
    sizes: new Float64Array(width).fill(length),
  };
  const rotation = Float64Array.from(range(length ** 2), (k) => Number(k % (length + 1) === 0));
  const frame = { given: [], rotation, rounding: 1e-14 };
  const data = { name: 'top', place: 0, sign, isLength: components > 1, frame, groups: [group] };
  /** The winner's value and derivatives, for a state and its own. */
  const exact = (u) => {
    const all = range(count).map((s) => {
      const y = range(3).map(() => Array(components).fill(0));
      for (const { text, i, j } of terms) {
        const [c, z] = [COEFFICIENTS[text], u.map((x) => dot(rows[s * width + j], x))];
        y[0][i] += c[0] * z[0];
        y[1][i] += c[1] * z[0] + c[0] * z[1];
        y[2][i] += c[2] * z[0] + 2 * c[1] * z[1] + c[0] * z[2];
      }
      if (components === 1) return y.flat();
      const f = norm(y[0]);
      const slope = dot(y[0], y[1]) / f;
      return [f, slope, (dot(y[1], y[1]) + dot(y[0], y[2]) - slope ** 2) / f];
    });
    return all.reduce((best, own) => (sign * own[0] > sign * best[0] ? own : best));
  };
  return { extreme: new Extreme(data, { parameters }, new Derivatives(1)), exact, draw };
}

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
