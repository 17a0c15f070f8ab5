// A mesh's error at any point of the box, from the fit that training made.
import { clamp, type Parameter } from '@ritz/expression';
import type { ErrorFit, MeshErrorData, Smooth } from './mesh-error-data.ts';
import { pointInStep } from './schedule.ts';
import type { Schedule } from './surrogate.ts';

/** A run is looked at in about this many of its steps, and through steps of this many lengths. */
const LOOKS = { steps: 32, lengths: 6 };
/** Keeps an estimate finite whatever a file holds. */
const LARGEST = 1e300;

type Range = Pick<Parameter, 'min' | 'max'>;
type Estimated = MeshErrorData['outputs'][number];

/** What an output's answer gains. */
export interface MeshError {
  meshError?: number;
  singular?: boolean;
}

/** Gives the coordinate of a value, from −1 at `min` to 1 at `max`. */
export function coordinateOn({ min, max }: Range, isLog: boolean): (value: number) => number {
  const [low, high] = isLog ? [Math.log(min), Math.log(max)] : [min, max];
  const [middle, scale] = [low / 2 + high / 2, high > low ? 1 / (high / 2 - low / 2) : 0];
  return isLog
    ? (value) => (Math.log(value) - middle) * scale
    : (value) => (value - middle) * scale;
}

/** The bump of height 1 whose centre's coordinates start at `first`. */
export function bump(
  x: Float64Array,
  centres: Float64Array,
  first: number,
  sharpness: Float64Array,
  axes: number,
): number {
  let sum = 1;
  for (let i = 0; i < axes; i++) {
    const gap = (x[i] - centres[first + i]) * sharpness[i];
    sum += gap * gap;
  }
  return 1 / sum;
}

export function smoothAt({ terms, bumps }: Smooth, x: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < terms.length; k++) {
    const { weight, axes } = terms[k];
    let product = weight;
    for (let i = 0; i < axes.length; i++) product *= x[axes[i]];
    sum += product;
  }
  if (bumps === undefined) return sum;
  const { centres, heights, sharpness } = bumps;
  for (let k = 0, axes = sharpness.length; k < heights.length; k++)
    sum += heights[k] * bump(x, centres, k * axes, sharpness, axes);
  return sum;
}

function errorAt(fit: ErrorFit, x: Float64Array, value: number): number {
  const { power, floor } = fit;
  const base = power === 0 ? 1 : power === 1 ? Math.abs(value) : Math.sqrt(Math.abs(value));
  const factor = smoothAt(fit.factor, x);
  const error = base * Math.exp(smoothAt(fit.size, x)) * Math.sqrt(factor * factor + floor * floor);
  return error <= LARGEST ? error : LARGEST;
}

export function checkMeshErrors(
  { logs, steps, outputs }: MeshErrorData,
  parameters: readonly Range[],
  names: readonly string[],
): void {
  const isWithin = (fit: ErrorFit, axes: number): boolean =>
    [fit.size, fit.factor].every(
      ({ terms, bumps }) =>
        terms.every((term) => term.axes.every((axis) => axis < axes)) &&
        (!bumps ||
          (bumps.sharpness.length === axes &&
            bumps.centres.length === axes * bumps.heights.length)),
    );
  const agrees =
    logs.length === parameters.length &&
    logs.every((isLog, i) => !isLog || parameters[i].min > 0) &&
    (!steps || steps[0] <= steps[1]) &&
    outputs.every(
      ({ name, steady, inStep }) =>
        names.includes(name) &&
        isWithin(steady, logs.length) &&
        (!inStep || (steps && isWithin(inStep, logs.length + 1))),
    );
  if (!agrees) throw new RangeError("the data of its mesh's error do not agree");
}

export class MeshErrors {
  private readonly coordinates: readonly ((value: number) => number)[];
  private readonly outputs: ReadonlyMap<string, Estimated>;
  private readonly x: Float64Array;

  constructor(
    private readonly data: MeshErrorData,
    parameters: readonly Range[],
  ) {
    this.coordinates = parameters.map((range, i) => coordinateOn(range, data.logs[i]));
    this.outputs = new Map(data.outputs.map((own) => [own.name, own]));
    this.x = new Float64Array(parameters.length + 1);
  }

  /** Gives the outputs' answers at a point their estimates. A misfit with another target has none. */
  addTo(
    answers: Readonly<Record<string, MeshError & { readonly value: number }>>,
    point: readonly number[],
    targets?: object,
  ): void {
    this.moveTo(point);
    for (const name in answers) {
      const own = this.outputs.get(name);
      const answer = answers[name];
      if (own === undefined || (targets && own.ofTarget)) continue;
      answer.meshError = errorAt(own.steady, this.x, answer.value);
      if (own.singular) answer.singular = true;
    }
  }

  /**
   * The most that the mesh changes an output in a run. One step of length t stands for the run's
   * first t of time, so it looks at lengths from the run's shortest step to its whole duration.
   */
  inRun(name: string, { steps, values }: Schedule): MeshError {
    const own = this.outputs.get(name);
    if (!own?.inStep) return {};
    const [min, max] = this.data.steps!;
    const coordinate = coordinateOn({ min, max }, true);
    const [first, last] = [
      steps.reduce((least, step) => Math.min(least, step)),
      steps.reduce((sum, step) => sum + step),
    ].map((time) => coordinate(clamp(time, min, max)));
    let meshError = 0;
    for (const k of stepsToLookAt(values, steps.length)) {
      this.moveTo(pointInStep({ values }, k));
      for (let look = 0; look < LOOKS.lengths; look++) {
        this.x[values.length] = first + ((last - first) * look) / (LOOKS.lengths - 1);
        meshError = Math.max(meshError, errorAt(own.inStep, this.x, 0));
      }
    }
    return { meshError, ...(own.singular && { singular: true }) };
  }

  private moveTo(point: readonly number[]): void {
    for (let i = 0; i < point.length; i++) this.x[i] = this.coordinates[i](point[i]);
  }
}

/** Those at which a signal is least or greatest, and some that are evenly spread. */
function stepsToLookAt(values: Schedule['values'], count: number): Set<number> {
  const looks = new Set([0]);
  for (const signal of values) {
    if (typeof signal === 'number') continue;
    for (const sign of [-1, 1])
      looks.add(signal.reduce((best, own, k) => (sign * own > sign * signal[best] ? k : best), 0));
    for (let k = 0; k < count; k += Math.ceil(count / LOOKS.steps)) looks.add(k);
  }
  return looks;
}
