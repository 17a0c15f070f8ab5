// The operator [[K, C], [0, H]], whose second stage drives the first. docs/contributing/thermal-stress.md derives its bound.
import type { Parameter } from '@ritz/expression';
import { Derivatives } from '@ritz/model';
import { CoefficientTable, type Terms } from '../coefficients.ts';
import type { StagedData } from '../reduced-model.ts';

/** Covers the rounding of these short formulas. */
const ROUND_UP = 1 + 2 ** -40;

/**
 * The least singular value of [[driven, coupling], [0, driver]] from below, or 0. It bounds the
 * operator's if the stages are that coercive and C has at most that norm.
 */
export function stagedConstant(driven: number, driver: number, coupling: number): number {
  if (!(driven > 0 && driver > 0)) return 0;
  const largest = Math.hypot(driven + driver, coupling) + Math.hypot(driven - driver, coupling);
  return (((2 * driven) / largest) * driver) / ROUND_UP;
}

export class StagedBound {
  /** At the last point, the driven stage's error in its energy norm is at most this times the residual. */
  energyFactor = NaN;
  /** The driver's own error is at most this times the residual. */
  driverFactor = NaN;
  private readonly table: CoefficientTable;
  private readonly coupling: Terms;

  /** `stages` give the coercivity of the driven stage and of the driver. */
  constructor(
    private readonly data: StagedData,
    private readonly stages: readonly ((point: ArrayLike<number>) => number)[],
    parameters: readonly Parameter[],
    assemblyLoss?: number,
  ) {
    this.table = new CoefficientTable(parameters, new Derivatives(parameters.length), assemblyLoss);
    this.coupling = this.table.add(data.coupling);
  }

  at(point: ArrayLike<number>): number {
    if (!this.table.evaluate(point, 0)) return NaN;
    const driven = this.stages[0](point);
    const driver = this.stages[1](point);
    const coupling = ROUND_UP * this.coupling.weightedMagnitude(0, this.data.coupling.norms);
    this.driverFactor = ROUND_UP / driver;
    this.energyFactor = (ROUND_UP * Math.hypot(1, coupling / driver)) / Math.sqrt(driven);
    return stagedConstant(driven, driver, coupling);
  }
}
