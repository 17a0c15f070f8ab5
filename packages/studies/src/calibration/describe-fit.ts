import { clamp } from '@ritz/expression';
import { dot } from '@ritz/linalg';
import {
  byParameter,
  type CalibrateAnswer,
  type FittedOutput,
  type FittedParameter,
} from '@ritz/model';
import type { Vector } from '@ritz/optimize';
import { special } from '../special.ts';
import type { Fit } from './least-squares.ts';
import { Linearised } from './linearised.ts';
import type { Misfit } from './misfit.ts';

/** Another fit is about as good if it is a twentieth as likely. */
const RIVAL_GAP = 2 * Math.log(20);
/** It is another if an unknown differs by this many standard errors, and this share of its range. */
const APART = { errors: 4, share: 0.01 };
/** A change of an unknown is slight below a share of its value, kept between two shares of its range. */
const SLIGHT = { ofValue: 0.05, least: 1e-3, most: 0.02 };
const MOST_ALTERNATIVES = 10;

interface Found {
  readonly point: Vector;
  readonly slopes: readonly Float64Array[];
  /** Of all the searches, best first. */
  readonly ends: readonly Fit[];
  readonly hasNoise: boolean;
}

export function describeFit(
  misfit: Misfit,
  { point, slopes, ends, hasNoise }: Found,
): Omit<CalibrateAnswer, 'model' | 'size' | 'guarantee' | 'status' | 'warnings'> {
  const { unknown, readings, noise } = misfit;
  const { normal, studentt, chisquare } = special();
  const predicted = misfit.predict(point, 'bounded');
  const residuals = predicted.values.map((value, j) => (value - readings[j].value) / noise[j]);
  const bounds = predicted.bounds.map((bound, j) => bound / noise[j]);
  const sum = dot(residuals, residuals);
  const near = new Linearised(slopes, bounds, hasNoise ? undefined : sum);
  const { scale } = near;
  const fitted = misfit.valuesAt(point);
  const isDetermined = fitted.map((value, k) => {
    const share = (SLIGHT.ofValue * Math.abs(value)) / misfit.stretch(k, value);
    return near.isDetermined(k, clamp(share, SLIGHT.least, SLIGHT.most));
  });
  const freedom = readings.length - near.rank;
  const chiSquareOf = (own: number): number => (scale > 0 ? own / scale ** 2 : 0);
  const sds = unknown.map((_, k) => Math.sqrt(near.covariance(k, k)));
  const reach = hasNoise ? normal.inv(0.975, 0, 1) : studentt.inv(0.975, freedom);
  const ofMesh = misfit.meshErrors(point);
  const ofSteps = misfit.hasRuns ? stepErrors(misfit, point) : undefined;

  const parameters = fitted.map((value, k): FittedParameter => {
    const { min, max, unit } = unknown[k];
    const labels: Pick<FittedParameter, 'edge' | 'unit'> = {
      ...((value === min || value === max) && { edge: value === min ? 'min' : 'max' }),
      ...(unit && { unit }),
    };
    if (!isDetermined[k])
      return { value, sd: null, lower: min, upper: max, modelError: null, ...labels };
    const stretch = misfit.stretch(k, value);
    const [sd, modelError] = [stretch * sds[k], stretch * near.mostShift(k, bounds)];
    const margin = reach * sd + modelError;
    const [lower, upper] = [Math.max(value - margin, min), Math.min(value + margin, max)];
    const mesh = ofMesh && { meshError: stretch * near.mostShift(k, ofMesh) };
    const steps = ofSteps && { stepError: stretch * near.shift(k, ofSteps) };
    return { value, sd, lower, upper, modelError, ...mesh, ...steps, ...labels };
  });

  const isApart = (a: Vector, b: Vector): boolean =>
    sds.some(
      (sd, k) =>
        isDetermined[k] && Math.abs(a[k] - b[k]) > Math.max(APART.errors * sd, APART.share),
    );
  const most = ends[0].sum + RIVAL_GAP * scale ** 2 + dot(bounds, bounds);
  const rivals: Fit[] = [];
  for (const end of ends.filter((own) => own.sum <= most))
    if ([{ point }, ...rivals].every((other) => isApart(other.point, end.point))) rivals.push(end);

  return {
    parameters: byParameter(unknown, (k) => parameters[k]),
    correlation: byParameter(unknown, (i) =>
      byParameter(unknown, (j) =>
        i === j ? 1 : clamp(near.covariance(i, j) / sds[i] / sds[j] || 0, -1, 1),
      ),
    ),
    chiSquare: chiSquareOf(sum),
    degreesOfFreedom: freedom,
    // jStat's series has no value at a vast argument.
    pValue:
      hasNoise && freedom > 0 ? 1 - chisquare.cdf(Math.min(sum, 100 * freedom), freedom) : null,
    undetermined: unknown.filter((_, k) => !isDetermined[k]).map(({ name }) => name),
    alternatives: rivals.slice(0, MOST_ALTERNATIVES).map((end) => {
      const values = misfit.valuesAt(end.point);
      return {
        parameters: byParameter(unknown, (k) => values[k]),
        chiSquare: chiSquareOf(end.sum),
      };
    }),
    outputs: describeOutputs(misfit, predicted, scale),
  };
}

/** Backward Euler is of first order, so halving its steps removes about half of their error. */
function stepErrors(misfit: Misfit, point: Vector): Float64Array {
  const whole = misfit.residuals(point, 'plain');
  return misfit.residuals(point, 'halved').map((own, j) => 2 * (own - whole[j]));
}

function describeOutputs(
  { answers, readings, noise }: Misfit,
  { values, bounds }: ReturnType<Misfit['predict']>,
  scale: number,
): Record<string, FittedOutput> {
  const entries = answers.surrogate.outputs.flatMap(({ name }, output) => {
    const own = [...readings.keys()].filter((j) => readings[j].output === output);
    if (own.length === 0) return [];
    const times = own.map((j) => readings[j].time ?? null);
    const fitted: FittedOutput = {
      observations: own.map((j) => readings[j].observation),
      ...(times.some((time) => time !== null) && { times }),
      readings: own.map((j) => readings[j].value),
      values: own.map((j) => values[j]),
      bounds: own.map((j) => bounds[j]),
      residuals: own.map((j) => readings[j].value - values[j]),
      noise: scale * noise[own[0]],
    };
    return [[name, answers.withUnit(name, fitted)] as const];
  });
  return Object.fromEntries(entries);
}
