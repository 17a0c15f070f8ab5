// A formula for an output's error over the box, from its values at some points.
import { dot, largestMagnitude } from '@ritz/linalg';
import { smoothAt, type ErrorFit, type Smooth } from '@ritz/model';
import { fitBumps } from './bumps.ts';
import { fitPolynomial, type Regression } from './regression.ts';

/** A polynomial stops growing once it is within about this share. */
const ENOUGH = 0.06;
/** Bumps are dearer to evaluate, so they are tried only if a polynomial misses by more than this share. */
const POOR = 0.15;
/** An error under this share of those near it is an accident, such as a change of sign or a load of zero. */
const SLIGHT = 0.05;
const FLOORS = [0.01, 0.03, 0.1, 0.2, 0.4, 0.7, 1];
/** An estimate that is too small counts this many times more than one as much too large. */
const CAUTION = 3;
/** A polynomial's terms were picked for their low loss, and a form with a sign has spurious zeros. */
const HANDICAP = { polynomial: 2, sign: 1.5 };

export interface Sample {
  /** The point's coordinates, from −1 to 1. */
  readonly x: Float64Array;
  /** Those of a group differ only in their loads. */
  readonly group: number;
  readonly value: number;
  /** With its sign. */
  readonly error: number;
}

/** The errors, scaled to at most 1. With each are the size of its group's, and what is slight beside those. */
interface Data {
  readonly xs: readonly Float64Array[];
  readonly ys: Float64Array;
  readonly ofGroups: Float64Array;
  readonly slight: Float64Array;
}

/** A fit, and what it would give at each point if that were left out. */
interface Form extends Omit<ErrorFit, 'power'> {
  readonly unseen: Float64Array;
}

type Fitter = (xs: readonly Float64Array[], ys: Float64Array, weights: Float64Array) => Regression;
const polynomial: Fitter = (xs, ys, weights) => fitPolynomial(xs, ys, weights, ENOUGH);
const ZERO: Smooth = { terms: [] };

/**
 * Tries a few forms, and keeps the one that best predicts points it has not seen. With `relative`, the
 * error may go with the output's value.
 */
export function fitError(given: readonly Sample[], relative: boolean): ErrorFit {
  const isRelative = relative && given.every(({ value }) => value * given[0].value > 0);
  const { samples, powers } = withoutRepeats(given, isRelative ? [1, 0.5, 0] : [0]);
  let best = { loss: Infinity, fit: { power: 0, size: ZERO, factor: ZERO, floor: 0 } as ErrorFit };
  const attempt = (power: ErrorFit['power'], fitter: Fitter): void => {
    const errors = Float64Array.from(samples, (own) => errorOver(own, power));
    const scale = largestMagnitude(errors);
    if (!(scale > 0 && scale < Infinity)) return;
    const data = dataOf(
      samples,
      errors.map((error) => error / scale),
    );
    for (const { unseen, size, ...rest } of formsOf(data, fitter)) {
      const misses = missesOf(unseen, data);
      const loss = lossOf(misses) * (rest.factor === ZERO ? 1 : HANDICAP.sign);
      // The less sure a fit is, the more it errs on the large side.
      const weight = Math.log(scale) + Math.min(dot(misses, misses) / misses.length, 1) / 2;
      const terms = [...size.terms, { weight, axes: [] }];
      if (loss < best.loss) best = { loss, fit: { power, size: { ...size, terms }, ...rest } };
    }
  };
  for (const power of powers) attempt(power, polynomial);
  if (best.loss < CAUTION * POOR ** 2) return best.fit;
  best.loss *= HANDICAP.polynomial;
  attempt(best.fit.power, fitBumps);
  return best.fit;
}

function errorOver({ error, value }: Sample, power: number): number {
  return error / Math.abs(value) ** power;
}

/** Where the loads only scale the value, a group is one datum many times, and would seem to predict itself. */
function withoutRepeats(
  samples: readonly Sample[],
  powers: ErrorFit['power'][],
): { samples: readonly Sample[]; powers: ErrorFit['power'][] } {
  const ofGroups = new Map(samples.map((own) => [own.group, own]));
  const repeating = powers.filter((power) =>
    samples.every((own) => {
      const one = errorOver(ofGroups.get(own.group)!, power);
      return Math.abs(errorOver(own, power) - one) <= ENOUGH * Math.abs(one);
    }),
  );
  return repeating.length > 0
    ? { samples: [...ofGroups.values()], powers: repeating }
    : { samples, powers };
}

function dataOf(samples: readonly Sample[], ys: Float64Array): Data {
  const sizes = new Map<number, number>();
  samples.forEach(({ group }, k) => sizes.set(group, Math.hypot(sizes.get(group) ?? 0, ys[k])));
  const middle = ys.map(Math.abs).sort()[ys.length >> 1] || Number.EPSILON;
  const isGrouped = sizes.size < ys.length;
  const ofGroups = ys.map((_, k) => Math.hypot(sizes.get(samples[k].group)!, SLIGHT ** 2 * middle));
  const slight = ofGroups.map((size) => SLIGHT * (isGrouped ? size : middle));
  return { xs: samples.map(({ x }) => x), ys, ofGroups, slight };
}

function formsOf(data: Data, fitter: Fitter): Form[] {
  const { xs, ys, ofGroups, slight } = data;
  const logs = ys.map((y, k) => Math.log(Math.hypot(y, slight[k])));
  const even = new Float64Array(ys.length).fill(1);
  // The logarithm suits an error that keeps its sign.
  const { smooth, unseen } = fitter(xs, logs, even);
  const forms = [{ size: smooth, factor: ZERO, floor: 1, unseen: unseen.map(Math.exp) }];
  if (ys.every((y, k) => y * ys[0] > 0 && Math.abs(y) > slight[k])) return forms;

  // The error itself suits one that is linear in some loads, once its widest changes are taken out.
  const rough = fitPolynomial(xs, ofGroups.map(Math.log), even, 5 * ENOUGH);
  const [{ factor, floor }] = withSign(data, rough, polynomial);
  const typical = floor / FLOORS[0];
  const factors = ys.map((_, k) => Math.hypot(smoothAt(factor, xs[k]), SLIGHT * typical));
  const trust = factors.map((own) => Math.min(own / typical, 1));
  const size = polynomial(
    xs,
    logs.map((log, k) => log - Math.log(factors[k])),
    trust,
  );
  return [...forms, ...withSign(data, size, fitter)];
}

/** A form for each floor. */
function withSign({ xs, ys }: Data, size: Regression, fitter: Fitter): Form[] {
  const rest = ys.map((y, k) => y / Math.exp(smoothAt(size.smooth, xs[k])));
  const typical = Math.sqrt(dot(rest, rest) / rest.length);
  const weights = rest.map((y) => 1 / Math.hypot(y, 0.3 * typical));
  const { smooth: factor, unseen } = fitter(xs, rest, weights);
  return FLOORS.map((share) => ({
    size: size.smooth,
    factor,
    floor: share * typical,
    unseen: unseen.map((y, k) => Math.exp(size.unseen[k]) * Math.hypot(y, share * typical)),
  }));
}

/** The logarithm of each prediction over its error. */
function missesOf(predicted: Float64Array, { ys, slight }: Data): Float64Array {
  return ys.map((y, k) => Math.log(Math.hypot(predicted[k], slight[k]) / Math.hypot(y, slight[k])));
}

function lossOf(misses: Float64Array): number {
  const sum = misses.reduce((total, miss) => total + (miss < 0 ? CAUTION : 1) * miss ** 2, 0);
  return sum / misses.length;
}
