import { InputError } from '@ritz/errors';
import type { Enclosure, Interval } from '@ritz/expression';
import type { BoundedOutput, OptimizeRequest, Order, Surrogate } from '@ritz/model';
import type { Vector } from '@ritz/optimize';
import { usesExtreme } from '../kinks.ts';
import { Formula, type Slopes } from './formula.ts';
import { Region } from './region.ts';

/** One side of a constraint: sign · (formula − limit) must not be above zero. */
export interface Limit {
  readonly formula: number;
  readonly sign: 1 | -1;
  readonly limit: number;
}

export interface Reading {
  /** The intervals of the parameters and then the outputs. */
  readonly variables: readonly Interval[];
  /** One for each formula. */
  readonly values: readonly (Enclosure & { readonly value: number })[];
}

/** A request, checked, on one model. Where a method gives a string, that says why it has no answer. */
export class DesignProblem {
  readonly region: Region;
  /** −1 to maximise. */
  readonly sign: 1 | -1;
  /** The objective, and then each constraint's. */
  readonly formulas: readonly Formula[];
  readonly constraints: NonNullable<OptimizeRequest['subjectTo']>;
  readonly limits: readonly Limit[];
  /** Whether the objective is made of a maximum or minimum over the nodes. */
  readonly seeksExtreme: boolean;
  private readonly outputs: readonly BoundedOutput[];

  constructor(
    readonly surrogate: Surrogate,
    request: OptimizeRequest,
    readonly size: number,
    /** The problems of one request share it. */
    readonly tally = { evaluations: 0 },
  ) {
    const { minimize, maximize, subjectTo = [] } = request;
    const objective = minimize ?? maximize;
    if (objective === undefined || (minimize !== undefined && maximize !== undefined)) {
      throw new InputError(
        'give one of minimize and maximize: an expression of outputs and parameters',
      );
    }
    this.sign = minimize === undefined ? -1 : 1;
    this.region = new Region(surrogate.parameters, request);
    const formula = (text: string, field: string): Formula =>
      new Formula(text, field, surrogate, this.region.moving);
    this.formulas = [
      formula(objective, minimize === undefined ? 'maximize' : 'minimize'),
      ...subjectTo.map(({ expression }, k) => formula(expression, `subjectTo[${k}].expression`)),
    ];
    this.seeksExtreme = this.formulas[0].outputs.some((output) => usesExtreme(surrogate, output));
    this.constraints = subjectTo;
    this.limits = subjectTo.flatMap(limitsOf);
    this.outputs = [...new Set(this.formulas.flatMap(({ outputs }) => outputs))];
  }

  /** Each formula's value, and an interval that holds the full model's. */
  read(point: Vector): Reading | string {
    const refusal = this.moveTo(point, 0);
    if (refusal) return refusal;
    const variables = [
      ...point.map((x) => ({ lower: x, upper: x })),
      ...this.surrogate.outputs.map(({ lower, upper }) => ({ lower, upper })),
    ];
    const values = this.formulas.map((formula) => ({
      ...formula.enclose(variables),
      value: formula.value(point),
    }));
    // The root of a misfit near 0 has a bound, though the misfit's own reaches below 0.
    const failed = values.findIndex(
      ({ value, defined, bounded }, k) => !Number.isFinite(value) || !(k === 0 ? bounded : defined),
    );
    if (failed < 0) return { variables, values };
    const lacking = Number.isFinite(values[failed].value) ? 'bound' : 'value';
    return `"${this.formulas[failed].text}" has no finite ${lacking}`;
  }

  /** Each formula's derivatives. */
  differentiate(point: Vector, order: 1 | 2): Slopes[] | string {
    const refusal = this.moveTo(point, order);
    if (refusal) return refusal;
    const slopes = this.formulas.map((formula) => formula.slopes(point, order));
    if (slopes.every((found) => found !== undefined)) return slopes;
    return `"${this.formulas[slopes.indexOf(undefined)].text}" has no finite derivative`;
  }

  private moveTo(point: Vector, order: Order): string | undefined {
    this.tally.evaluations++;
    try {
      this.surrogate.moveTo(point, this.size, order);
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
    for (const output of this.outputs) output.evaluate();
    return undefined;
  }
}

function limitsOf({ min, max }: { min?: number; max?: number }, k: number): Limit[] {
  if (min === undefined && max === undefined)
    throw new InputError(`subjectTo[${k}]: give min, max or both`);
  if (min !== undefined && max !== undefined && min > max)
    throw new InputError(`subjectTo[${k}]: min ${min} is above max ${max}`);
  const limits: Limit[] = [];
  if (min !== undefined) limits.push({ formula: k + 1, sign: -1, limit: min });
  if (max !== undefined) limits.push({ formula: k + 1, sign: 1, limit: max });
  return limits;
}
