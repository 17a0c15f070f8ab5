import {
  enclose,
  evaluate,
  Program,
  substitute,
  variablesOf,
  type Expression,
} from '@ritz/expression';
import type { BoundedOutput, Derivatives, Order } from '@ritz/model';
import { widen } from '../steady/output.ts';

/** An output that goes into an expression. */
export type Input = Pick<BoundedOutput, 'value' | 'bound' | 'fault'> &
  Partial<Pick<BoundedOutput, 'lower' | 'upper'>>;

/**
 * An expression of parameters and outputs, with the bounds that follow from theirs: by interval
 * arithmetic for its value, and by the chain rule in ball arithmetic for its derivatives.
 */
export class Composition {
  readonly value: Float64Array;
  readonly bound: Float64Array;
  lower = 0;
  upper = 0;
  fault?: string;
  /** The places of the outputs that it uses. */
  readonly inputs: readonly number[];
  /** Its variables are the parameters and then the inputs. A program's go on with their derivatives. */
  readonly compact: Expression;
  private readonly programs: Program[] = [];

  constructor(
    readonly expression: Expression,
    private readonly derivatives: Derivatives,
  ) {
    const { parameters } = derivatives;
    const used = variablesOf(expression).filter((index) => index >= parameters);
    this.inputs = used.map((index) => index - parameters);
    this.compact = substitute(expression, (variable) =>
      variable.index < parameters
        ? undefined
        : { ...variable, index: parameters + used.indexOf(variable.index) },
    );
    this.value = derivatives.jet();
    this.bound = derivatives.jet();
  }

  compose(point: readonly number[], inputs: readonly Input[], order: Order): this {
    const { value, bound } = this;
    this.fault = undefined;
    const centre = evaluate(this.compact, [...point, ...inputs.map((own) => own.value[0])]);
    const { lower, upper, bounded } = enclose(this.compact, [
      ...point.map((x) => ({ lower: x, upper: x })),
      ...inputs.map(({ value: [x], bound: [radius], lower, upper }) => ({
        lower: lower ?? x - widen(radius, x),
        upper: upper ?? x + widen(radius, x),
      })),
    ]);
    const reach = widen(Math.max(upper - centre, centre - lower), centre);
    const lost = inputs.find((own) => Number.isNaN(own.value[0]));
    if (lost) return this.fail(lost.fault ?? 'an output that it uses has no value here');
    if (Number.isNaN(centre)) return this.fail(UNDEFINED);
    if (!bounded || !Number.isFinite(reach)) return this.fail(UNBOUNDED);
    [value[0], bound[0], this.lower, this.upper] = [centre, reach, lower, upper];
    if (order > 0) this.differentiate(point, inputs, order);
    return this;
  }

  /** The value alone, for inputs whose bounds mean nothing. */
  estimate(point: readonly number[], inputs: readonly Input[], order: Order): void {
    this.value[0] = evaluate(this.compact, [...point, ...inputs.map((own) => own.value[0])]);
    if (order > 0) this.differentiate(point, inputs, order);
  }

  private fail(fault: string): this {
    this.value.fill(NaN);
    this.bound.fill(Infinity);
    [this.lower, this.upper, this.fault] = [-Infinity, Infinity, fault];
    return this;
  }

  private differentiate(point: readonly number[], inputs: readonly Input[], order: Order): void {
    const count = this.derivatives.count(order);
    const [centres, radii] = [[...point], point.map(() => 0)];
    for (let d = 0; d < count; d++) {
      for (const { value, bound } of inputs) {
        centres.push(value[d]);
        radii.push(bound[d]);
      }
    }
    const program = (this.programs[order] ??= new Program(this.derive(order), centres.length));
    program.run(centres, radii);
    for (let d = 1; d < count; d++) {
      const reach = widen(program.errors[d], program.values[d]);
      this.value[d] = program.values[d];
      this.bound[d] = reach < Infinity ? reach : Infinity;
      if (!(reach < Infinity)) this.fault ??= d > point.length ? NO_HESSIAN : NO_GRADIENT;
    }
  }

  private derive(order: Order): Expression[] {
    const { derivatives } = this;
    const rows = [this.compact];
    for (let i = 0; i < derivatives.parameters; i++) {
      rows[derivatives.first(i)] = this.along(this.compact, i);
      for (let j = 0; j <= i && order > 1; j++)
        rows[derivatives.second(i, j)] = this.along(rows[derivatives.first(j)], i);
    }
    return rows;
  }

  private along(expression: Expression, i: number): Expression {
    return this.derivatives.along(expression, this.inputs.length, i);
  }
}

const UNDEFINED =
  'its expression has no value here: it divides by zero, overflows, or leaves the domain of a function';
const UNBOUNDED =
  'its expression has no bound here: within the bounds of the outputs that it uses, it could divide ' +
  'by zero or grow without limit';
const NO_GRADIENT = 'its gradient has no bound here; ask for its value alone';
const NO_HESSIAN =
  'its Hessian has no bound here, as at a kink of min, max or abs; ask for its gradient alone';
