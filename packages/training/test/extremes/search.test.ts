// The evaluator alone, against errors that are as bad as they may be.
import { seededRandom } from '@ritz/linalg';
import { describe, expect, test } from 'vitest';
import {
  A,
  madeUp,
  opened,
  range,
  SHAPES,
  shareOverBox,
  withFewKept,
  worstShares,
} from './made-up.ts';

describe('the bounds of a maximum and of its derivatives hold, and are nearly reached', () => {
  test.each([
    ['site', 100, 0.99],
    ['sites', 100, 0.9],
    ['readings', 100, 0.5],
    ['length', 1500, 0.7],
    ['lengths', 100, 0.4],
  ])('%s', (name, trials, reached) => {
    const { worst, slip } = worstShares(SHAPES[name], trials);
    expect(slip).toBeLessThan(1e-10);
    expect(Math.max(...worst)).toBeLessThanOrEqual(1);
    expect(Math.min(...worst)).toBeGreaterThan(reached);
  });

  test.each([1, 2])('where only a few sites are kept, with %i components', (components) => {
    const { worst } = worstShares(withFewKept({ ...SHAPES.sites, components }), 120);
    expect(Math.max(...worst)).toBeLessThanOrEqual(1);
    expect(Math.min(...worst)).toBeGreaterThan(0.3);
  });

  test.each(Object.keys(SHAPES))('over a box: %s', (name) => {
    const worst = shareOverBox(SHAPES[name], 120);
    expect(worst).toBeLessThanOrEqual(1);
    expect(worst).toBeGreaterThan(0.8);
  });
});

test('a search reads few of the sites', () => {
  const shape = { sign: 1, components: 1, width: 1, count: 5000, length: 3 };
  const { data, draw } = madeUp(seededRandom(1), shape);
  const extreme = opened(data);
  const [group] = extreme.groups;
  const measure = group.measure.bind(group);
  let read = 0;
  group.measure = (entry) => (read++, measure(entry));
  extreme.find([A], 0, { size: 3, coordinates: [Float64Array.from(draw(3))] }, [1e-3]);
  expect(read).toBeLessThan(100);
});

test('a length that may be zero has no second derivative', () => {
  const shape = { sign: 1, components: 2, width: 1, count: 3, length: 2 };
  const extreme = opened(madeUp(seededRandom(1), shape).data);
  const state = { size: 2, coordinates: range(3).map(() => Float64Array.of(0.1, 0.1)) };
  extreme.find([A], 1, state, [1, 1]);
  expect(extreme.fault).toBeUndefined();
  extreme.find([A], 2, state, [1, 1, 1]);
  expect(extreme.fault).toMatch(/may be zero/);
});
