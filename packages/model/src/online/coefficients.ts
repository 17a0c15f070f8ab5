import { differentiate, parse, Program, type Expression, type Parameter } from '@ritz/expression';
import type { Derivatives, Order } from './derivatives.ts';

/** Training builds its coefficients out of the user's, so they may be longer than a user may write. */
const STORED_LIMITS = { length: 1_000_000, depth: 1000 };

export function parseStored(text: string, parameters: readonly Parameter[]): Expression {
  return parse(
    text,
    parameters.map(({ name }) => name),
    STORED_LIMITS,
  );
}

/** The coefficients of one sum of terms. */
export class Terms {
  constructor(
    readonly table: CoefficientTable,
    private readonly first: number,
    readonly count: number,
  ) {}

  /** Where the table holds derivative d of the first coefficient; the others follow it. */
  start(d: number): number {
    return d * this.table.length + this.first;
  }

  /** An upper bound of Σ_q |∂_d θ_q| sizes_q. */
  weightedMagnitude(d: number, sizes: Float64Array): number {
    const { values, errors } = this.table;
    let sum = 0;
    for (let q = 0, at = this.start(d); q < this.count; q++, at++)
      sum += (Math.abs(values[at]) + errors[at]) * sizes[q];
    return sum;
  }
}

/** All of a model's coefficients and their derivatives, evaluated together at one point. */
export class CoefficientTable {
  length = 0;
  values: Float64Array = new Float64Array();
  /** Bounds of the values' rounding errors. */
  errors: Float64Array = new Float64Array();
  private readonly expressions: Expression[] = [];
  private readonly programs: Program[] = [];

  constructor(
    private readonly parameters: readonly Parameter[],
    readonly derivatives: Derivatives,
  ) {}

  /** Every sum is added before the first evaluation. */
  add(coefficients: readonly string[]): Terms {
    const terms = new Terms(this, this.length, coefficients.length);
    this.length = this.expressions.push(
      ...coefficients.map((text) => parseStored(text, this.parameters)),
    );
    return terms;
  }

  /** False if something is undefined at the point. */
  evaluate(point: ArrayLike<number>, order: Order): boolean {
    const program = (this.programs[order] ??= this.compile(order));
    program.run(point);
    const { values, errors } = program;
    this.values = values;
    this.errors = errors;
    let zero = 0;
    for (let k = 0; k < values.length; k++) zero += 0 * values[k] + 0 * errors[k];
    return zero === 0;
  }

  private compile(order: Order): Program {
    const { derivatives } = this;
    const rows = [this.expressions];
    for (let i = 0; i < derivatives.parameters && order > 0; i++) {
      rows[derivatives.first(i)] = this.expressions.map((theta) => differentiate(theta, i));
      for (let j = 0; j <= i && order > 1; j++) {
        rows[derivatives.second(i, j)] = rows[derivatives.first(j)].map((slope) =>
          differentiate(slope, i),
        );
      }
    }
    return new Program(rows.flat(), this.parameters.length);
  }
}
