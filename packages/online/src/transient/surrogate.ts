import { InputError } from '@ritz/errors';
import { differentiate } from '@ritz/expression';
import { dot, norm } from '@ritz/linalg';
import {
  withExpressions,
  type Dynamics,
  type FieldQuery,
  type Moment,
  type Recurrence,
  type Schedule,
  type Stepping,
  type StepResult,
} from '@ritz/model';
import { fullState } from '../fields/full-state.ts';
import { describeFields } from '../fields/mesh-fields.ts';
import type { FieldData } from '../reduced-model.ts';
import { SteadySurrogate } from '../steady/surrogate.ts';
import { stepNames, type TransientModel } from './data.ts';
import { coefficientsOf, combined, valuesAt } from './dense.ts';
import { affineInputs, recurrenceOf } from './recurrence.ts';
import { Runner } from './runner.ts';

export function signalsOf({ parameters, time }: TransientModel): boolean[] {
  return parameters.map((_, k) => !time.fixed.includes(k));
}

export class TransientSurrogate extends SteadySurrogate implements Dynamics {
  readonly dynamics: Dynamics = this;
  readonly step: number;
  readonly signals: readonly boolean[];
  /** It is made at the first run, since it holds the model's arrays once more. */
  private runner?: Runner;

  constructor(private readonly data: TransientModel) {
    super(data, stepNames(data.parameters));
    this.step = data.time.step;
    this.signals = signalsOf(data);
  }

  run(schedule: Schedule, how: Stepping, visit: (k: number, result: StepResult) => void): void {
    if (schedule.moment) this.checked(schedule.moment);
    (this.runner ??= new Runner(this.data)).run(schedule, how, visit);
  }

  fieldsAt(moment: Moment, query: FieldQuery, field: FieldData): ReturnType<Dynamics['fieldsAt']> {
    const { point, numbers } = this.checked(moment);
    const [, bound, ...coordinates] = numbers;
    const full = fullState(this.data, field, coordinates, point);
    const state = { norm: norm(coordinates), bound };
    return describeFields(query, { parameters: this.parameters, point, ...full, state }, field);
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
    const rows = data.outputs.map(({ form }) => {
      if (form === undefined) return new Array<number>(n).fill(0);
      const [l, h] = [form.linear, form.quadratic].map((sum) =>
        valuesAt(coefficientsOf(data, sum), at),
      );
      const [linear] = combined(form.linearOnState, l, vector);
      return combined(form.quadraticOnState, h, square).map(
        (column, j) => linear[j] + dot(column, coordinates[0]),
      );
    });
    return {
      A: combined(matrices.projection, valuesAt(operator, at), square),
      M: combined(matrices.projection, valuesAt(slopes(operator, point.length), at), square),
      S: point.map((_, k) => [...coordinates[this.derivatives.first(k)].subarray(0, n)]),
      G: point.flatMap((_, k) =>
        combined(source.projection, valuesAt(slopes(slopes(load, point.length), k), at), vector),
      ),
      // A maximum has kinks, and so no row.
      C: withExpressions(rows, data.extremes, () => []),
    };
  }

  affineInputs(open: readonly number[]): number[] {
    return affineInputs(this.data, open);
  }

  recurrence(request: Recurrence['request']): Recurrence {
    return recurrenceOf(this.data, request);
  }

  private checked(moment: Moment): Moment {
    const { numbers } = moment;
    if (numbers[0] >= 0 && numbers[1] >= 0 && numbers.length - 2 <= this.data.state.size)
      return moment;
    throw new InputError('state: it is damaged; send it as an answer gave it');
  }
}
