import {
  differentiate,
  kinksOf,
  parameterOrigin,
  parseAll,
  Program,
  type Expression,
  type Looseness,
  type Parameter,
} from '@ritz/expression';
import type { Derivatives, Order } from '@ritz/model';
import type { MergedTerms, Sum } from './reduced-model.ts';
import { Upcoming } from './upcoming.ts';

/** Training builds its coefficients out of the user's, so they may be longer than a user may write. */
const STORED_LIMITS = { length: 1_000_000, depth: 1000 };

export function parseStored(text: string, variables: readonly { name: string }[]): Expression {
  return parseAllStored([text], variables)[0];
}

export function parseAllStored(
  texts: readonly string[],
  variables: readonly { name: string }[],
): Expression[] {
  return parseAll(
    texts,
    variables.map(({ name }) => name),
    STORED_LIMITS,
  );
}

/** Training makes an evaluator at every step, of the same sums. */
const parsedSums = new WeakMap<Sum, { names: string; all: Expression[] }>();

/** The merged terms' coefficients follow the sum's own. */
export function parseSum(sum: Sum, variables: readonly { name: string }[]): Expression[] {
  const names = variables.map(({ name }) => name).join();
  const known = parsedSums.get(sum);
  if (known?.names === names) return known.all;
  const { coefficients, merged } = sum;
  const all = parseAllStored([...coefficients, ...(merged?.coefficients ?? [])], variables);
  parsedSums.set(sum, { names, all });
  return all;
}

/** What a misfit's coefficients call its target's parameters. Their length sets them apart. */
export function targetNames(parameters: readonly Parameter[]): { name: string }[] {
  const padding = '_'.repeat(Math.max(...parameters.map(({ name }) => name.length)));
  return parameters.map((_, i) => ({ name: `z${i}${padding}` }));
}

/** The coefficients of one sum of terms. */
export class Terms {
  /** For each derivative, a bound of the norm of what merging left out. */
  readonly remainder: Float64Array;

  constructor(
    readonly table: CoefficientTable,
    private readonly first: number,
    readonly count: number,
  ) {
    this.remainder = table.derivatives.jet();
  }

  /** Where the table holds derivative d of the first coefficient; the others follow it. */
  start(d: number): number {
    return d * this.table.length + this.first;
  }

  /** An upper bound of Σ_q |∂_d θ_q| sizes_q, with the remainder. */
  weightedMagnitude(d: number, sizes: Float64Array): number {
    const { values, errors } = this.table;
    let sum = this.remainder[d];
    for (let q = 0, at = this.start(d); q < this.count; q++, at++)
      sum += (Math.abs(values[at]) + errors[at]) * sizes[q];
    return sum;
  }

  /** The merged terms' coefficients follow the sum's own in the table. */
  boundRemainder(d: number, { weights: { values: weights }, norms }: MergedTerms): void {
    const { count } = this;
    const { values, errors } = this.table;
    const start = this.start(d);
    let sum = 0;
    for (let j = 0; j < norms.length; j++) {
      let rest = values[start + count + j];
      let doubt = errors[start + count + j];
      for (let k = 0; k < count; k++) {
        const weight = weights[j * count + k];
        const share = weight * values[start + k];
        rest -= share;
        doubt +=
          Math.abs(weight) * errors[start + k] +
          (Number.EPSILON / 2) * (Math.abs(share) + Math.abs(rest));
      }
      sum += (Math.abs(rest) + doubt) * norms[j];
    }
    this.remainder[d] = sum * (1 + 1e-9);
  }
}

/** The variables that hold one misfit's target. */
export interface TargetSlot {
  readonly first: number;
}

/** All of a model's coefficients and their derivatives, evaluated together at one point. */
export class CoefficientTable {
  length = 0;
  values: Float64Array = new Float64Array();
  /** Bounds of the values' rounding errors. */
  errors: Float64Array = new Float64Array();
  readonly looseness: Looseness;
  readonly upcoming = new Upcoming((point) => this.run(point, 0));
  /** The parameters, the extras, and then each target's. */
  private readonly variables: number[];
  private readonly expressions: Expression[] = [];
  private readonly programs: Program[] = [];
  private readonly merged: { terms: Terms; data: MergedTerms }[] = [];
  private knownKinks?: readonly Expression[];

  constructor(
    private readonly parameters: readonly Parameter[],
    readonly derivatives: Derivatives,
    assemblyLoss = 0,
    /** More variables, which follow the parameters. They are 0 until they are set. */
    private readonly extras: readonly string[] = [],
  ) {
    this.looseness = { share: assemblyLoss, origins: parameters.map(parameterOrigin) };
    this.variables = [...parameters.map(({ min }) => min), ...extras.map(() => 0)];
  }

  /** Every sum and every target is added before the first evaluation. */
  add(sum: Sum, target?: TargetSlot): Terms {
    const { coefficients, merged } = sum;
    const { parameters } = this;
    const terms = new Terms(this, this.length, coefficients.length);
    const variables: { name: string }[] = [...parameters, ...this.extras.map((name) => ({ name }))];
    if (target) {
      while (variables.length < target.first) variables.push({ name: '' });
      variables.push(...targetNames(parameters));
    }
    for (const theta of parseSum(sum, variables)) this.length = this.expressions.push(theta);
    if (merged) this.merged.push({ terms, data: merged });
    return terms;
  }

  kinks(): readonly Expression[] {
    return (this.knownKinks ??= kinksOf(this.expressions));
  }

  setExtra(index: number, value: number): void {
    this.variables[this.parameters.length + index] = value;
    this.upcoming.forget();
  }

  addTarget(point: Float64Array): TargetSlot {
    return { first: this.variables.push(...point) - point.length };
  }

  setTarget({ first }: TargetSlot, point: ArrayLike<number>): void {
    for (let i = 0; i < this.parameters.length; i++) this.variables[first + i] = point[i];
    this.upcoming.forget();
  }

  targetOf({ first }: TargetSlot): number[] {
    return this.variables.slice(first, first + this.parameters.length);
  }

  /** False if something is undefined at the point. */
  evaluate(point: ArrayLike<number>, order: Order): boolean {
    const known = this.upcoming.reach(order === 0 ? point : undefined);
    const { values, errors } = known ?? this.run(point, order);
    this.values = values;
    this.errors = errors;
    for (const { terms, data } of this.merged)
      for (let d = 0; d < this.derivatives.count(order); d++) terms.boundRemainder(d, data);
    let zero = 0;
    for (let k = 0; k < values.length; k++) zero += 0 * values[k] + 0 * errors[k];
    return zero === 0;
  }

  private run(point: ArrayLike<number>, order: Order): Program {
    const { variables } = this;
    const program = (this.programs[order] ??= this.compile(order));
    for (let i = 0; i < this.parameters.length; i++) variables[i] = point[i];
    program.run(variables);
    return program;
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
    return new Program(rows.flat(), this.variables.length, this.looseness);
  }
}
