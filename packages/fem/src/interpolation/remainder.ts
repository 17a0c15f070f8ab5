// Measures what an interpolation leaves out. docs/contributing/interpolation.md explains its form.
import {
  add,
  Batch,
  call,
  constant,
  divide,
  fromUnit,
  subtract,
  times,
  toUnit,
  ZERO,
  type Expression,
  type Parameter,
} from '@ritz/expression';
import { addScaled, norm } from '@ritz/linalg';
import { REACHES } from './cross.ts';
import type { InterpolatedTerm, Sampling } from './empirical.ts';

/** An estimate is this many times the largest that was seen. */
const SAFETY = 3;
/** Fresh points come in batches, until one finds the estimate of those before it more than enough. */
const BATCH = { points: 60, most: 8, excess: 1.5 };
/** More lie near each of so many of the last pivots, where least is known. */
const LAST_PIVOTS = 4;
/** How many of the largest remainders are kept, beside those of the first batch. */
const KEPT = 32;
/** Slopes are differences at a few points, over this share of a parameter's range. */
const SLOPES = { points: 8, step: 1e-3 };

export interface Remainder {
  /** No entry of the remainder exceeds this times the sum of the `waves`' magnitudes, nor do derivatives. */
  readonly doubt: Float64Array;
  readonly waves: readonly Expression[];
  /** The largest remainders and some random ones, with the doubt's margin. */
  readonly worst: readonly Float64Array[];
  /** The norms of the largest remainder and the largest vector that were seen. */
  readonly largest: number;
  readonly size: number;
}

export function measureRemainder(
  terms: readonly InterpolatedTerm[],
  { box, truth }: Sampling,
): Remainder {
  const { parameters, axes } = box;
  const draw = (): number[] => box.fresh();
  const coefficients = new Batch(
    terms.map(({ coefficient }) => coefficient),
    parameters.length,
  );
  const thetas = new Float64Array(terms.length);
  let size = 0;
  const seen: { rest: Float64Array; length: number }[] = [];
  const largest = (): number => seen[0]?.length ?? 0;
  let envelope: Float64Array | undefined;
  const restAt = (point: readonly number[]): Float64Array => {
    const rest = truth(point);
    size = Math.max(size, norm(rest));
    coefficients.run(point, 1, thetas);
    terms.forEach(({ vector }, q) => addScaled(rest, -thetas[q], vector));
    seen.push({ rest, length: norm(rest) });
    seen.sort((a, b) => b.length - a.length).splice(KEPT);
    envelope ??= new Float64Array(rest.length);
    for (let i = 0; i < rest.length; i++) envelope[i] = Math.max(envelope[i], Math.abs(rest[i]));
    return rest;
  };

  const phase = axes
    .map((axis) => {
      const rate = steepness(restAt, draw, parameters[axis], axis);
      return times(constant(rate), unitCoordinate(parameters[axis], axis));
    })
    .reduce(add, ZERO);
  const first = Array.from({ length: BATCH.points }, () => restAt(draw()));
  for (let batch = 1; batch < BATCH.most; batch++) {
    const before = largest();
    for (let k = 0; k < BATCH.points; k++) restAt(draw());
    if (largest() <= BATCH.excess * before) break;
  }
  for (const { point } of terms.slice(-LAST_PIVOTS))
    for (const reach of REACHES) restAt(box.near(point, reach));
  const kept = new Set([...seen.map(({ rest }) => rest), ...first]);
  return {
    doubt: envelope!.map((entry) => SAFETY * entry),
    worst: Array.from(kept, (rest) => rest.map((entry) => SAFETY * entry)),
    waves: largest() > 0 ? [call('cos', phase), call('sin', phase)] : [],
    largest: largest(),
    size,
  };
}

/** A rate k at which the remainder's first two derivatives along an axis are under k and k² times its size. */
function steepness(
  restAt: (point: readonly number[]) => Float64Array,
  draw: () => number[],
  parameter: Parameter,
  axis: number,
): number {
  const { points, step } = SLOPES;
  let [height, slope, bend] = [0, 0, 0];
  for (let k = 0; k < points; k++) {
    const point = draw();
    // An interpolant is steepest at the ends.
    const t = Math.min(Math.max(k < 4 ? k % 2 : toUnit(parameter, point[axis]), step), 1 - step);
    const [before, here, after] = [t - step, t, t + step].map((own) =>
      restAt(point.with(axis, fromUnit(parameter, own))),
    );
    height = Math.max(height, norm(here));
    slope = Math.max(slope, norm(after.map((own, i) => own - before[i])) / (2 * step));
    bend = Math.max(bend, norm(after.map((own, i) => own - 2 * here[i] + before[i])) / step ** 2);
  }
  return height > 0 ? Math.ceil(2 * Math.max(slope / height, Math.sqrt(bend / height))) : 1 / step;
}

/** Runs from 0 to 1 on the parameter's scale. */
function unitCoordinate({ name, min, max, scale }: Parameter, index: number): Expression {
  const variable: Expression = { kind: 'variable', name, index };
  return scale === 'log'
    ? divide(call('log', divide(variable, constant(min))), constant(Math.log(max / min)))
    : divide(subtract(variable, constant(min)), constant(max - min));
}
