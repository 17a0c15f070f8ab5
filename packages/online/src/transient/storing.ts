import { InputError } from '@ritz/errors';
import type {
  Dynamics,
  FieldQuery,
  Moment,
  Recurrence,
  Schedule,
  Stepping,
  StepResult,
} from '@ritz/model';
import type { FieldData } from '../reduced-model.ts';
import { widen } from '../steady/output.ts';
import type { TransientModel } from './data.ts';
import { TransientSurrogate } from './surrogate.ts';

type Reading = { value: Float64Array; bound: Float64Array; plain: number };

/** A moment ends with the value, the bound and the plain value of each stored amount. */
const NUMBERS_A_STORE = 3;

/**
 * A model in which some outputs, such as a heat flow, lose the rate of change of a stored amount. For
 * each, two hidden outputs follow the others: that amount, and its value in the initial state.
 */
export class StoringSurrogate extends TransientSurrogate {
  declare readonly outputs: TransientSurrogate['outputs'];
  private readonly stores: readonly number[];
  private readonly hidden: TransientSurrogate['outputs'];

  constructor(model: TransientModel) {
    super(model);
    this.stores = [...model.time.stores!];
    const all = (this as TransientSurrogate).outputs;
    this.hidden = all.slice(-2 * this.stores.length);
    this.outputs = all.slice(0, -this.hidden.length);
  }

  override run(schedule: Schedule, how: Stepping, visit: Parameters<Dynamics['run']>[2]): void {
    const { stores, derivatives } = this;
    const { length } = how.outputs;
    const count = derivatives.count(how.order);
    const last = this.before(schedule, how);
    const flows = stores.map(() => this.blank());
    // A later run may want any of them, so every amount is followed.
    const outputs = [...how.outputs, ...this.hidden.map((_, k) => this.outputs.length + k)];
    const moment = schedule.moment && this.stripped(schedule.moment);
    super.run({ ...schedule, moment }, { ...how, outputs }, (k, result) => {
      const own: StepResult['outputs'][number][] = result.outputs.slice(0, length);
      stores.forEach((place, j) => {
        const now = result.outputs[length + 2 * j];
        if (k === 0 && !moment && !schedule.from) copy(result.outputs[length + 2 * j + 1], last[j]);
        const at = how.outputs.indexOf(place);
        if (at >= 0) own[at] = lessRate(flows[j], own[at], now, last[j], schedule.steps[k], count);
        copy(now, last[j]);
      });
      visit(k, {
        outputs: own,
        moment: () => {
          const inner = result.moment();
          const amounts = last.flatMap(({ value, bound, plain }) => [value[0], bound[0], plain]);
          return { ...inner, numbers: [...inner.numbers, ...amounts] };
        },
      });
    });
  }

  override fieldsAt(
    moment: Moment,
    query: FieldQuery,
    field: FieldData,
  ): ReturnType<Dynamics['fieldsAt']> {
    return super.fieldsAt(this.stripped(moment), query, field);
  }

  override linearise(point: readonly number[], size: number): ReturnType<Dynamics['linearise']> {
    const { C, ...rest } = super.linearise(point, size);
    const { length } = this.outputs;
    const R = C.slice(0, length).map((row, k) =>
      row.map((_, i) => (this.stores.includes(k) ? -C[length + 2 * this.stores.indexOf(k)][i] : 0)),
    );
    return { ...rest, C: C.slice(0, length), R };
  }

  override recurrence(request: Recurrence['request']): Recurrence {
    const outputs = request.outputs.filter((k) => !this.stores.includes(k));
    if (outputs.length > 0 || request.outputs.length === 0)
      return super.recurrence({ ...request, outputs });
    throw new InputError(
      `outputs: ${this.outputs[request.outputs[0]].name} depends on the heat that is being stored, ` +
        'which an FMU cannot carry; name others',
    );
  }

  /** The amounts before the first step, unless that starts at the initial state. */
  private before({ moment, from, values }: Schedule, { size, order }: Stepping): Reading[] {
    const amounts = this.stores.map(() => this.blank());
    if (moment) {
      const numbers = moment.numbers.slice(this.stripped(moment).numbers.length);
      amounts.forEach((own, j) => {
        [own.value[0], own.bound[0], own.plain] = numbers.slice(NUMBERS_A_STORE * j);
        if (!(own.bound[0] >= 0))
          throw new InputError('state: it is damaged; send it as an answer gave it');
      });
    } else if (from) {
      const first = values.map((own, i) => from[i] ?? (typeof own === 'number' ? own : own[0]));
      this.moveTo(first, size, order);
      const { splits } = this.derivatives;
      const isFixed = (d: number): boolean =>
        splits[d].some((b) => b > 0 && b <= first.length && from[b - 1] !== undefined);
      amounts.forEach((own, j) => {
        const { value, bound } = this.hidden[2 * j].evaluate();
        copy({ value, bound, plain: value[0] }, own);
        for (const d of splits.keys()) if (isFixed(d)) own.value[d] = own.bound[d] = 0;
      });
    }
    return amounts;
  }

  private stripped(moment: Moment): Moment {
    return { ...moment, numbers: moment.numbers.slice(0, -NUMBERS_A_STORE * this.stores.length) };
  }

  private blank(): Reading {
    return { value: this.derivatives.jet(), bound: this.derivatives.jet(), plain: 0 };
  }
}

function copy(from: Readonly<Reading>, to: Reading): void {
  to.value.set(from.value);
  to.bound.set(from.bound);
  to.plain = from.plain;
}

/** rest − (now − last) / step, as `count` derivatives. */
export function lessRate(
  result: Reading,
  rest: Readonly<Reading>,
  now: Readonly<Reading>,
  last: Reading,
  step: number,
  count: number,
): Reading {
  for (let d = 0; d < count; d++) {
    const rate = (now.value[d] - last.value[d]) / step;
    result.value[d] = rest.value[d] - rate;
    result.bound[d] = widen(
      rest.bound[d] + (now.bound[d] + last.bound[d]) / step,
      Math.abs(result.value[d]) + Math.abs(rate),
    );
  }
  result.plain = rest.plain - (now.plain - last.plain) / step;
  return result;
}
