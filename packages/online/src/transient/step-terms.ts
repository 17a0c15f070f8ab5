import {
  add,
  differentiate,
  format,
  ONE,
  substitute,
  subtract,
  times,
  variablesOf,
  ZERO,
  type Expression,
} from '@ritz/expression';
import { packColumns, unpackColumns, type PackedColumns } from '@ritz/linalg';
import { Derivatives } from '@ritz/model';
import { CoefficientTable, parseAllStored, parseSum, type Terms } from '../coefficients.ts';
import type { ResidualPart, Sum } from '../reduced-model.ts';
import { extraNames, stepNames, type TransientModel } from './data.ts';

/** The places of the extra variables: s, i, each parameter's last value, and whether that is its present one. */
const [RATE, INITIAL, LAST] = [0, 1, 2];

/** The coefficients of one step of a run: B = A + s M on the left, and s M and the load on the right. */
export class StepTerms {
  readonly table: CoefficientTable;
  readonly operator: Terms;
  readonly mass: Terms;
  readonly load: Terms;
  /** The parameters on which the operator, its stability or an output's linear part depends. */
  readonly ofMatrices: readonly number[];
  private readonly variables: readonly { name: string }[];

  constructor(private readonly model: TransientModel) {
    const { parameters, operator, time, stability, outputs } = model;
    const stems = ['p', 'h'].flatMap((stem) => parameters.map((_, k) => stem + k));
    const extras = [...stepNames(parameters), ...extraNames(parameters, stems)];
    this.variables = [...parameters, ...extras.map((name) => ({ name }))];
    const derivatives = new Derivatives(parameters.length);
    this.table = new CoefficientTable(parameters, derivatives, model.assemblyLoss, extras);
    // The operator comes first in the table, where the stability bound looks for it.
    this.operator = this.table.add(operator);
    this.mass = this.table.add({ coefficients: operator.coefficients.slice(-time.masses) });
    this.load = this.table.add(this.laterLoad());
    const minorant = 'minorant' in stability ? stability.minorant : undefined;
    const texts = [operator, ...outputs.flatMap(({ form }) => form?.linear ?? [])]
      .flatMap(({ coefficients, merged }) => [...coefficients, ...(merged?.coefficients ?? [])])
      .concat(
        minorant?.coefficients ?? [],
        minorant?.tensors.flatMap(({ entries }) => entries) ?? [],
      );
    const used = new Set(parseAllStored(texts, this.variables).flatMap(variablesOf));
    this.ofMatrices = [...parameters.keys()].filter((k) => used.has(k));
  }

  /**
   * `last` has each parameter's value in the step before. Where it has none, the parameter keeps its
   * value, for derivatives too. Without `last`, the step starts at the initial state.
   */
  set(rate: number, last?: readonly (number | undefined)[]): void {
    const { table, model } = this;
    const { length } = model.parameters;
    table.setExtra(RATE, rate);
    table.setExtra(INITIAL, last ? 0 : 1);
    for (let k = 0; k < length; k++) {
      table.setExtra(LAST + k, last?.[k] ?? 0);
      table.setExtra(LAST + length + k, last?.[k] === undefined ? 1 : 0);
    }
  }

  /** The columns that the mass has among the operator's. */
  massColumns(columns: PackedColumns): PackedColumns {
    return packColumns(unpackColumns(columns).filter((_, k) => this.isMass(k)));
  }

  massPart({ projection, factor, allowance }: ResidualPart): ResidualPart {
    return {
      projection: this.massColumns(projection),
      factor: this.massColumns(factor),
      allowance: allowance.filter((_, k) => this.isMass(k)),
    };
  }

  private isMass(column: number): boolean {
    return column % this.operator.count >= this.operator.count - this.mass.count;
  }

  /** A step after the first has s M G of the step before, where the first has s M u_0. */
  private laterLoad(): Sum {
    const { variables, model } = this;
    const { length } = model.parameters;
    const extra = (k: number): Expression => ({
      kind: 'variable',
      index: length + k,
      ...variables[length + k],
    });
    const before = (theta: Expression): Expression =>
      substitute(differentiate(theta, length + RATE), (variable) => {
        const { index } = variable;
        if (index >= length) return ZERO;
        return add(extra(LAST + index), times(extra(LAST + length + index), variable));
      });
    const later = times(subtract(ONE, extra(INITIAL)), extra(RATE));
    const texts = parseSum(model.load, variables).map((theta) =>
      format(subtract(theta, times(later, before(theta)))),
    );
    const { coefficients, merged } = model.load;
    return {
      coefficients: texts.slice(0, coefficients.length),
      merged: merged && { ...merged, coefficients: texts.slice(coefficients.length) },
    };
  }
}
