import { placed } from '@ritz/errors';
import {
  enclose,
  parse,
  Program,
  variablesOf,
  type Enclosure,
  type Expression,
  type Interval,
} from '@ritz/expression';
import type { BoundedOutput, Order, Surrogate } from '@ritz/model';
import { tabulate, type Matrix, type Vector } from '@ritz/optimize';
import { hasKinks, hasKinksWithin, leadsOf } from '../kinks.ts';

/** Total derivatives along the moving parameters, and how far the full model's may be from them. */
export interface Slopes {
  readonly gradient: Vector;
  readonly gradientBound: Vector;
  /** Empty below order 2. */
  readonly hessian: Matrix;
  readonly hessianBound: Matrix;
}

/**
 * A request's expression of parameters and outputs. It is read at the point to which the surrogate
 * has been moved, once its `outputs` have been evaluated there.
 */
export class Formula {
  readonly outputs: readonly BoundedOutput[];
  readonly hasKinks: boolean;
  readonly expression: Expression;
  /** Their variables are the parameters, and then every output for each derivative in turn. */
  private readonly programs: Program[] = [];

  constructor(
    readonly text: string,
    field: string,
    private readonly surrogate: Surrogate,
    private readonly moving: readonly number[],
  ) {
    const { parameters } = surrogate;
    const names = [...parameters, ...surrogate.outputs].map(({ name }) => name);
    try {
      this.expression = parse(text, names);
    } catch (error) {
      throw placed(error, field);
    }
    const used = variablesOf(this.expression);
    this.outputs = surrogate.outputs.filter((_, k) => used.includes(parameters.length + k));
    this.hasKinks = hasKinks(surrogate, this.outputs, this.expression);
  }

  value(point: Vector): number {
    return this.run(point, 0).values[0];
  }

  /** Holds the full model's value, if each variable is in its interval. */
  enclose(variables: readonly Interval[]): Enclosure {
    return enclose(this.expression, variables);
  }

  hasKinksWithin(variables: readonly Interval[]): boolean {
    return (
      this.hasKinks && hasKinksWithin(this.surrogate, this.outputs, this.expression, variables)
    );
  }

  leads(): number[] {
    return leadsOf(this.surrogate, this.outputs);
  }

  /** The chain rule in ball arithmetic, on the outputs' derivatives and their bounds. */
  slopes(point: Vector, order: 1 | 2): Slopes | undefined {
    const { values, errors } = this.run(point, order);
    if (!values.every(Number.isFinite)) return undefined;
    const n = this.moving.length;
    const bounds = errors.map((error) => (Number.isNaN(error) ? Infinity : error));
    const square = (entries: Float64Array): Matrix =>
      tabulate(order === 2 ? n : 0, (i, j) => {
        const row = Math.max(i, j);
        return entries[1 + n + (row * (row + 1)) / 2 + Math.min(i, j)];
      });
    return {
      gradient: [...values.subarray(1, 1 + n)],
      gradientBound: [...bounds.subarray(1, 1 + n)],
      hessian: square(values),
      hessianBound: square(bounds),
    };
  }

  private run(point: Vector, order: Order): Program {
    const { outputs, derivatives } = this.surrogate;
    const values = [...point];
    const bounds = point.map(() => 0);
    for (let d = 0; d < derivatives.count(order); d++) {
      for (const { value, bound } of outputs) {
        values.push(value[d]);
        bounds.push(bound[d]);
      }
    }
    const program = (this.programs[order] ??= new Program(this.derive(order), values.length));
    program.run(values, bounds);
    return program;
  }

  private derive(order: Order): Expression[] {
    const { expression, moving } = this;
    const first = order > 0 ? moving.map((i) => this.along(expression, i)) : [];
    const second =
      order > 1
        ? moving.flatMap((i, k) => first.slice(0, k + 1).map((slope) => this.along(slope, i)))
        : [];
    return [expression, ...first, ...second];
  }

  private along(expression: Expression, i: number): Expression {
    const { derivatives, outputs } = this.surrogate;
    return derivatives.along(expression, outputs.length, i);
  }
}
