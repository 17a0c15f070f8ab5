import { InputError, placed, unknownName } from '@ritz/errors';
import { describePoint, fromUnit, type Parameter } from '@ritz/expression';
import { byParameter, checkInRange, checkParameterNames, type CalibrateRequest } from '@ritz/model';
import type { Answers } from '../answers.ts';
import {
  placeOf,
  readExperiment,
  type Experiment,
  type Mode,
  type Prediction,
  type Reading,
} from './experiment.ts';

const MOST = { readings: 200_000, slopes: 4_000_000, steps: 1_000_000 };

/**
 * A request's readings, and their residuals over their noise as functions of the unknowns. Those are
 * given as shares of their ranges, on their own scales.
 */
export class Misfit {
  readonly unknown: readonly Parameter[];
  readonly size: number;
  readonly readings: readonly (Reading & { readonly observation: number })[];
  /** For each reading; 1 if the request gives no noise. */
  readonly noise: Float64Array;
  readonly hasRuns: boolean;
  private readonly places: readonly number[];
  private readonly experiments: readonly Experiment[];

  constructor(
    readonly answers: Answers,
    request: CalibrateRequest,
  ) {
    const { parameters, outputs } = answers.surrogate;
    const places = (this.places = readUnknown(parameters, request));
    const unknown = (this.unknown = places.map((i) => parameters[i]));
    const size = (this.size = answers.checkSize(request.size));
    const shared = { ...request.parameters, ...byParameter(unknown, (k) => unknown[k].min) };
    const { substeps = 1 } = request;
    let [steps, count] = [0, 0];
    this.experiments = request.observations.map((observation, k) => {
      let own: Experiment;
      try {
        own = readExperiment({ answers, size, substeps, places, shared }, observation);
      } catch (error) {
        throw placed(error, `observations[${k}]`);
      }
      checkLimit((steps += own.steps), MOST.steps, 'steps');
      checkLimit((count += own.readings.length), MOST.readings, 'readings');
      checkLimit(count * places.length, MOST.slopes, 'readings times unknowns');
      return own;
    });
    this.hasRuns = steps > 0;
    this.readings = this.experiments.flatMap(({ readings }, observation) =>
      readings.map((reading) => ({ ...reading, observation })),
    );

    const { noise } = request;
    if (count < places.length) {
      throw new InputError(
        `observations: there are fewer readings than unknowns, ${count} for ${places.length}; add readings, or give some of the unknowns a value`,
      );
    }
    if (!noise && count === places.length) {
      throw new InputError(
        'noise: with as many readings as unknowns it cannot be estimated; give it, or add readings',
      );
    }
    for (const name of Object.keys(noise ?? {})) placeOf(answers, name, 'noise');
    this.noise = Float64Array.from(this.readings, ({ output }) => {
      const { name } = outputs[output];
      if (!noise || Object.hasOwn(noise, name)) return noise?.[name] ?? 1;
      throw new InputError(`noise: give it for ${name} too, since that has readings`);
    });
  }

  valuesAt(shares: readonly number[]): number[] {
    return shares.map((share, k) => fromUnit(this.unknown[k], share));
  }

  /** An unknown's derivative with respect to its share. */
  stretch(k: number, value: number): number {
    const { min, max, scale } = this.unknown[k];
    return scale === 'log' ? value * Math.log(max / min) : max - min;
  }

  /** Of the model less the reading. Where the model has no value, it throws an `InputError`. */
  residuals(shares: readonly number[], mode: Mode): Float64Array {
    const { values } = this.predict(shares, mode);
    return values.map((value, j) => (value - this.readings[j].value) / this.noise[j]);
  }

  predict(shares: readonly number[], mode: Mode): Record<'values' | 'bounds', Float64Array> {
    const [values, bounds] = [0, 1].map(() => new Float64Array(this.readings.length));
    this.visit(shares, mode, ({ value, bound }, j) => {
      [values[j], bounds[j]] = [value[0], mode === 'bounded' ? bound[0] : 0];
      if (Number.isFinite(values[j] + bounds[j])) return;
      const { name } = this.answers.surrogate.outputs[this.readings[j].output];
      const where = describePoint(this.unknown, this.valuesAt(shares));
      throw new InputError(`${name} has no bounded value at ${where}`);
    });
    return { values, bounds };
  }

  /** The residuals' derivatives, a column for each unknown. Undefined where one is infinite. */
  slopes(shares: readonly number[]): Float64Array[] | undefined {
    const { places, noise, answers } = this;
    const stretches = this.valuesAt(shares).map((value, k) => this.stretch(k, value));
    const jetPlaces = places.map((i) => answers.surrogate.derivatives.first(i));
    const columns = places.map(() => new Float64Array(noise.length));
    this.visit(shares, 'slopes', ({ value }, j) => {
      for (let k = 0; k < places.length; k++)
        columns[k][j] = (value[jetPlaces[k]] * stretches[k]) / noise[j];
    });
    return columns.every((column) => column.every(Number.isFinite)) ? columns : undefined;
  }

  /** Of the residuals, if every reading's output has an estimate. */
  meshErrors(shares: readonly number[]): Float64Array | undefined {
    const values = this.valuesAt(shares);
    const errors = this.experiments.flatMap((own) => own.meshErrors(values));
    if (errors.includes(undefined)) return undefined;
    return this.noise.map((noise, j) => errors[j]! / noise);
  }

  private visit(
    shares: readonly number[],
    mode: Mode,
    take: (own: Prediction, j: number) => void,
  ): void {
    const values = this.valuesAt(shares);
    let j = 0;
    const next = (own: Prediction): void => take(own, j++);
    for (const experiment of this.experiments) experiment.predict(values, mode, next);
  }
}

function readUnknown(parameters: readonly Parameter[], request: CalibrateRequest): number[] {
  const names = parameters.map(({ name }) => name);
  const { unknown, parameters: known = {} } = request;
  checkParameterNames(parameters, known, 'parameters');
  for (const own of parameters)
    if (Object.hasOwn(known, own.name)) checkInRange(own, known[own.name], 'parameters');
  return unknown.map((name, k) => {
    const i = names.indexOf(name);
    if (i < 0) throw new InputError(`unknown: ${unknownName('parameter', name, names)}`);
    if (unknown.indexOf(name) < k) throw new InputError(`unknown: ${name} is named twice`);
    if (parameters[i].min === parameters[i].max)
      throw new InputError(`unknown: the range of ${name} has only one value; leave it out`);
    if (Object.hasOwn(known, name))
      throw new InputError(`parameters: ${name} is unknown; give a first guess under "start"`);
    return i;
  });
}

function checkLimit(count: number, most: number, what: string): void {
  if (count > most)
    throw new InputError(`observations: their ${what} are over the limit of ${most}; use fewer`);
}
