import { InputError } from '@ritz/errors';
import { differentiate } from '@ritz/expression';
import { dot, norm } from '@ritz/linalg';
import type {
  Dynamics,
  FieldQuery,
  Moment,
  Recurrence,
  Schedule,
  Stepping,
  StepResult,
} from '@ritz/model';
import { fullState } from '../fields/full-state.ts';
import { describeFields } from '../fields/mesh-fields.ts';
import type { FieldData } from '../reduced-model.ts';
import { SteadySurrogate } from '../steady/surrogate.ts';
import { stepNames, type TransientModel } from './data.ts';
import { coefficientsOf, combined, valuesAt } from './dense.ts';
import { affineInputs, recurrenceOf } from './recurrence.ts';
import { StepOutput } from './step-output.ts';
import { Stepper } from './stepper.ts';

export function signalsOf({ parameters, time }: TransientModel): boolean[] {
  return parameters.map((_, k) => !time.fixed.includes(k));
}

export class TransientSurrogate extends SteadySurrogate implements Dynamics {
  readonly dynamics: Dynamics = this;
  readonly step: number;
  readonly signals: readonly boolean[];
  /** They are made at the first run, since they hold the model's arrays once more. */
  private parts?: { stepper: Stepper; outputs: StepOutput[] };

  constructor(private readonly data: TransientModel) {
    super(data, stepNames(data.parameters));
    this.step = data.time.step;
    this.signals = signalsOf(data);
  }

  run(schedule: Schedule, how: Stepping, visit: (k: number, result: StepResult) => void): void {
    const { steps, times, values, moment, from } = schedule;
    const { stepper, outputs: all } = (this.parts ??= this.makeParts());
    const outputs = how.outputs.map((k) => all[k]);
    const pointAt = (k: number): number[] =>
      values.map((own) => (typeof own === 'number' ? own : own[k]));
    stepper.begin(how.size, how.order, how.bounded);
    if (moment) stepper.resume(this.checked(moment));
    else if (from)
      stepper.settle(
        pointAt(0).map((value, i) => from[i] ?? value),
        from,
      );
    // The shape and the mass never change, so their parameters always keep their values.
    let last = moment?.point.map((value, i) => (this.signals[i] ? value : undefined)) ?? from;
    let k = 0;
    const result = { outputs, moment: () => stepper.moment(times[k]) };
    for (; k < steps.length; k++) {
      stepper.advance(pointAt(k), steps[k], last);
      for (const output of outputs) output.evaluate(how.bounded);
      visit(k, result);
      last = values.map((own) => (typeof own === 'number' ? undefined : own[k]));
    }
  }

  fieldsAt(moment: Moment, query: FieldQuery, field: FieldData): ReturnType<Dynamics['fieldsAt']> {
    const { point, numbers } = this.checked(moment);
    const [, bound, ...coordinates] = numbers;
    const values = fullState(this.data, field, coordinates, point);
    const state = { norm: norm(coordinates), bound };
    return describeFields(query, { parameters: this.parameters, point, values, state }, field);
  }

  linearise(point: readonly number[], size: number): ReturnType<Dynamics['linearise']> {
    const { data } = this;
    this.moveTo(point, size, 1);
    const { coordinates, size: n } = this.evaluator.state.solve().equation;
    const [square, vector] = [n, 1].map((count) => ({ count, height: n }));
    const at = [...point, 0, 0];
    const [operator, load] = [data.operator, data.load].map((sum) => coefficientsOf(data, sum));
    const slopes = (thetas: typeof load, k: number): typeof load =>
      thetas.map((theta) => differentiate(theta, k));
    const { operator: matrices, source } = data.state;
    return {
      A: combined(matrices.projection, valuesAt(operator, at), square),
      M: combined(matrices.projection, valuesAt(slopes(operator, point.length), at), square),
      S: point.map((_, k) => [...coordinates[this.derivatives.first(k)].subarray(0, n)]),
      G: point.flatMap((_, k) =>
        combined(source.projection, valuesAt(slopes(slopes(load, point.length), k), at), vector),
      ),
      C: data.outputs.map(({ form }) => {
        if (form === undefined) return new Array<number>(n).fill(0);
        const [l, h] = [form.linear, form.quadratic].map((sum) =>
          valuesAt(coefficientsOf(data, sum), at),
        );
        const [linear] = combined(form.linearOnState, l, vector);
        return combined(form.quadraticOnState, h, square).map(
          (column, j) => linear[j] + dot(column, coordinates[0]),
        );
      }),
    };
  }

  affineInputs(open: readonly number[]): number[] {
    return affineInputs(this.data, open);
  }

  recurrence(request: Recurrence['request']): Recurrence {
    return recurrenceOf(this.data, request);
  }

  private makeParts(): NonNullable<TransientSurrogate['parts']> {
    const stepper = new Stepper(this.data);
    return { stepper, outputs: this.data.outputs.map((output) => new StepOutput(stepper, output)) };
  }

  private checked(moment: Moment): Moment {
    const { numbers } = moment;
    if (numbers[0] >= 0 && numbers[1] >= 0 && numbers.length - 2 <= this.data.state.size)
      return moment;
    throw new InputError('state: it is damaged; send it as an answer gave it');
  }
}
