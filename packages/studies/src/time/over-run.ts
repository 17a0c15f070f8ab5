import { InputError } from '@ritz/errors';
import { boxCentre } from '@ritz/expression';
import {
  byParameter,
  Derivatives,
  type BoundedOutput,
  type Order,
  type Run,
  type Schedule,
  type Surrogate,
} from '@ritz/model';
import { hasKinks } from '../kinks.ts';
import { dynamicsOf, readSchedule, type Subject } from './schedule.ts';

const MEASURES = ['end', 'peak', 'integral'] as const;
/** Of the values and derivatives that one evaluation keeps, for its peaks. */
const MOST_KEPT = 1e7;

/** A measure of one output over a run. */
class Measure implements BoundedOutput {
  lower = 0;
  upper = 0;
  fault?: string;
  leads?: () => number[];

  constructor(
    readonly name: string,
    readonly value: Float64Array,
    readonly bound: Float64Array,
    readonly hasKinks: boolean,
  ) {}

  evaluate(): this {
    return this;
  }
}

/**
 * A run as a model of the parameters that it leaves open. Its outputs are each output's value at the
 * end, its peak over the steps, and its integral by the rule that backward Euler implies.
 */
export class OverRun implements Surrogate {
  readonly parameters: Surrogate['parameters'];
  readonly guarantee: Surrogate['guarantee'];
  readonly size: number;
  readonly work: number;
  readonly derivatives: Derivatives;
  readonly outputs: readonly Measure[];
  private readonly schedule: Schedule;
  /** The model's own number of each open parameter, and of each derivative. */
  private readonly places: readonly number[];
  private readonly jetPlaces: readonly number[];

  constructor(
    private readonly subject: Subject,
    run: Run,
  ) {
    const { parameters, guarantee, size, work, outputs, derivatives } = subject.surrogate;
    const { signals } = dynamicsOf(subject);
    const places = [...parameters.keys()].filter(
      (i) => !Object.hasOwn(run.parameters, parameters[i].name),
    );
    const tied = places.find(
      (i) =>
        !signals[i] &&
        (run.state !== undefined || Object.hasOwn(run.from ?? {}, parameters[i].name)),
    );
    if (tied !== undefined) {
      throw new InputError(
        `run: its start fixes ${parameters[tied].name}; give that in run.parameters`,
      );
    }
    this.parameters = places.map((i) => parameters[i]);
    const centre = boxCentre(this.parameters);
    const open = byParameter(this.parameters, (k) => centre[k]);
    this.schedule = readSchedule(subject, { ...run, parameters: { ...open, ...run.parameters } });
    [this.places, this.guarantee, this.size] = [places, guarantee, size];
    this.work = work * this.schedule.steps.length;
    this.derivatives = new Derivatives(places.length);
    this.jetPlaces = [
      0,
      ...places.map((i) => derivatives.first(i)),
      ...places.flatMap((i, k) => places.slice(0, k + 1).map((j) => derivatives.second(i, j))),
    ];
    this.outputs = outputs.flatMap((output) =>
      MEASURES.map((measure) => {
        const own = new Measure(
          `${output.name}_${measure}`,
          this.derivatives.jet(),
          this.derivatives.jet(),
          hasKinks(subject.surrogate, [output]),
        );
        if (measure === 'peak') own.leads = () => [];
        return own;
      }),
    );
    const taken = this.outputs.find(({ name }) => Object.hasOwn(open, name));
    if (taken)
      throw new InputError(`run: ${taken.name} is the name of a parameter too; rename that`);
  }

  readTargets(targets?: object): () => undefined {
    if (targets) throw new InputError('targets: a run has none; leave them out');
    return () => undefined;
  }

  moveTo(point: readonly number[], size: number, order: Order): void {
    const { schedule, jetPlaces, subject } = this;
    const count = this.derivatives.count(order);
    const outputs = [...subject.surrogate.outputs.keys()];
    const length = schedule.steps.length * count;
    if (length * outputs.length > MOST_KEPT) {
      throw new InputError(
        `run: its steps times outputs and derivatives are over the limit of ${MOST_KEPT}; take fewer steps`,
      );
    }
    const values = schedule.values.map((own, i) => point[this.places.indexOf(i)] ?? own);
    const kept = outputs.map(() => ({
      value: new Float64Array(length),
      bound: new Float64Array(length),
    }));
    dynamicsOf(subject).run(
      { ...schedule, values },
      { size, order, outputs, bounded: true, smooth: true },
      (k, step) =>
        step.outputs.forEach(({ value, bound }, j) => {
          for (let d = 0; d < count; d++) {
            kept[j].value[k * count + d] = value[jetPlaces[d]];
            kept[j].bound[k * count + d] = bound[jetPlaces[d]];
          }
        }),
    );
    kept.forEach((series, j) =>
      measure(series, schedule.steps, count, this.outputs.slice(3 * j, 3 * j + 3)),
    );
  }

  sizeFor(): never {
    throw new InputError('tolerance: it does not go with "run"; give a size');
  }

  describeState(): never {
    throw new InputError('a run has no one state; simulate it');
  }

  describeFields(): never {
    return this.describeState();
  }
}

function measure(
  { value, bound }: Pick<Measure, 'value' | 'bound'>,
  steps: readonly number[],
  count: number,
  [end, peak, integral]: readonly Measure[],
): void {
  const all = [...steps.keys()];
  // A step without a value leaves the peak without one.
  const top =
    all.find((k) => Number.isNaN(value[k * count])) ??
    all.reduce((best, k) => (value[k * count] > value[best * count] ? k : best));
  // The full model may peak at any step whose interval reaches the top's.
  const least = value[top * count] - bound[top * count];
  const rivals = all.filter((k) => value[k * count] + bound[k * count] >= least);
  peak.leads = () =>
    all.map((k) => (k === top ? Infinity : least - value[k * count] - bound[k * count]));
  for (let d = 0; d < count; d++) {
    const last = (steps.length - 1) * count + d;
    [end.value[d], end.bound[d]] = [value[last], bound[last]];
    const highest = (peak.value[d] = value[top * count + d]);
    const gap = (k: number): number =>
      d === 0 ? value[k * count] - highest : Math.abs(value[k * count + d] - highest);
    peak.bound[d] = rivals.reduce((most, k) => Math.max(most, gap(k) + bound[k * count + d]), 0);
    integral.value[d] = integral.bound[d] = 0;
    steps.forEach((step, k) => {
      const term = step * value[k * count + d];
      integral.value[d] += term;
      integral.bound[d] +=
        step * bound[k * count + d] +
        Number.EPSILON * (Math.abs(term) + Math.abs(integral.value[d]));
    });
    for (const own of [end, peak, integral]) {
      own.bound[d] = (1 + 1e-9) * own.bound[d] + 2 * Number.EPSILON * Math.abs(own.value[d]);
    }
  }
  for (const own of [end, peak, integral]) {
    [own.lower, own.upper] = [own.value[0] - own.bound[0], own.value[0] + own.bound[0]];
    const isBounded = own.bound.subarray(0, count).every(Number.isFinite);
    own.fault = isBounded ? undefined : 'it has no bound at some step of the run';
  }
}
