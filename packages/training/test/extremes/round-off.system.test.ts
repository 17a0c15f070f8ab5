// A maximum's and a nodal value's allowances for round-off. The state's own bound has a floor that hides
// them, so each test leaves the state no error, and has a value that is known exactly.
import { fileURLToPath } from 'node:url';
import { Derivatives } from '@ritz/model';
import { describe, expect, it } from 'vitest';
import { mutant } from '../../../../test/support/mutant.ts';
import { Extreme } from '../../../online/src/extremes/extreme.ts';
import { fullState } from '../../../online/src/fields/full-state.ts';
import { dice, identity, range, sparse, system, trained } from '../systems.ts';
import { parameters, SHAPES, withFewKept, worstShares } from './made-up.ts';

const FOLDER = fileURLToPath(new URL('../../../online/src/', import.meta.url));
const ENTRY = "export * from './extremes/extreme.ts'; export * from './fields/full-state.ts';";
const without = (file, text, replacement) => mutant(FOLDER, ENTRY, { file, text, replacement });

/** The same function, rounded to a multiple of 2^−bits. */
const coarse = (text, bits) => `(${text}) + ${2 ** (52 - bits)} - ${2 ** (52 - bits)}`;

describe("a site's coefficient that loses its digits", () => {
  const shapes = [SHAPES.site, withFewKept({ ...SHAPES.sites, count: 30 })];
  // A constant is folded when it is read, and the result is then what it means.
  const write = (text) => (text.includes('a') ? coarse(text, -1) : text);
  const worst = (Own) =>
    Math.max(
      ...shapes.map((shape) =>
        Math.max(...worstShares({ ...shape, write }, shape.count > 1 ? 100 : 400, Own).worst),
      ),
    );

  it('is allowed for', () => expect(worst(Extreme)).toBeLessThanOrEqual(1));

  it.each([
    ['errors[at] + rounding * size', 'rounding * size'],
    ['(size + loss) * weights', 'size * weights'],
    ['Math.abs(z[offset + j]) + radius', 'radius'],
    ['Math.abs(z[offset + j]) + radius', 'Math.abs(z[offset + j])'],
  ])('needs %s, and not %s', async (text, replacement) => {
    const code = await without('extremes/site-group.ts', text, replacement);
    expect(worst(code.Extreme)).toBeGreaterThan(1);
  });
});

describe.each([
  ['loses its digits', coarse('a', 20)],
  ['is a small difference', 'a'],
])('a prescribed value that %s', (kind, first) => {
  // The first unknown is 0.1 a − 0.1 b, and a − b is exact where the two are near.
  const given = system({
    parameters: { a: [1, 2], b: [1, 2] },
    operator: [[1, identity(3)]],
    load: [
      ['a * b', [0, 1, 0]],
      [1, [0, 0, 1]],
    ],
    prescribed: {
      unknowns: [0],
      values: [
        [first, [0.1, 0, 0]],
        ['b', [-0.1, 0, 0]],
      ],
    },
    outputs: { top: {} },
    training: { samples: 8 },
  });
  const sites = {
    nodes: Int32Array.of(0),
    readings: sparse([[1, 0, 0]]),
    terms: [{ component: 0, reading: 0, coefficient: { kind: 'constant', value: 1 } }],
  };
  const extremum = { sign: 1, isLength: false, groups: [sites] };
  const { model, field } = trained({ ...given, outputs: [{ ...given.outputs[0], extremum }] });
  const points = range(20).map((k) => [1.1 + k / 30 + 1e-12, 1.1 + k / 30]);
  const isInside = (value, bound, [a, b]) => Math.abs(value - 0.1 * (a - b)) <= bound;

  /** A cap of 0 says that the state's error does not reach the site, as is so. */
  const maximumHolds = (Own, [data] = model.extremes, cap = Infinity) => {
    const extreme = new Own(data, model, new Derivatives(2));
    return points.every((point) => {
      extreme.find(point, 0, { size: 2, coordinates: [Float64Array.of(1300, 700)] }, [0], cap);
      return isInside(extreme.value[0], extreme.bound[0], point);
    });
  };
  const nodeHolds = (expand) =>
    points.every((point) => {
      const { values, rounding } = expand(model, field, [1.3, 0.7], point);
      return isInside(values[0], rounding[0], point);
    });

  it('is within the bounds of a maximum and of its node', () => {
    expect([maximumHolds(Extreme), maximumHolds(Extreme, undefined, 0)]).toEqual([true, true]);
    expect(nodeHolds(fullState)).toBe(true);
  });

  const isCoarse = kind === 'loses its digits';
  it.each([
    isCoarse ? ['frame', 'doubt += errors[at]', ''] : ['frame', 'this.data.frame.rounding', '0'],
    ['site-group', '(size + loss) * sizes[j] * doubt', '0'],
    ['site-group', 'frame.cap + rounded', 'frame.cap'],
  ])('needs, in %s, %s', async (file, text, replacement) => {
    const code = await without(`extremes/${file}.ts`, text, replacement);
    expect(maximumHolds(code.Extreme, undefined, 0)).toBe(false);
  });

  it("needs its allowance in a node's bound", async () => {
    const text = isCoarse ? 'table.errors[first + l]' : 'share * Math.abs(table.values[first + l])';
    expect(nodeHolds((await without('fields/full-state.ts', text, '0')).fullState)).toBe(false);
  });
});

it("a node's value is within its allowance of the exact combination of the basis", async () => {
  // Every number here is a whole multiple of 2^−80.
  const whole = (x) => BigInt(x * 2 ** 80);
  const holds = (expand) =>
    range(20).every((seed) => {
      const [angle, x, y] = dice(seed).vector(3);
      const [c, s] = [Math.cos(angle), Math.sin(angle)];
      const basis = [Float64Array.of(c, s), Float64Array.of(-s, c)];
      const field = { basis, lifting: [], weights: Float64Array.of(1, 1) };
      const { values, rounding } = expand({ parameters, unknowns: 2 }, field, [x, y], [0]);
      const error = whole(values[0]) * whole(1) - (whole(x) * whole(c) - whole(y) * whole(s));
      return Math.abs(Number(error)) / 2 ** 160 <= rounding[0];
    });
  const code = await without('fields/full-state.ts', 'magnitude * weight', '0');
  expect([holds(fullState), holds(code.fullState)]).toEqual([true, false]);
});
