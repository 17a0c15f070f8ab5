import { InputError } from '@ritz/errors';
import { describePoint } from '@ritz/expression';
import { Derivatives, type Order } from '@ritz/model';
import { CoefficientTable, type Terms } from '../coefficients.ts';
import { Equation } from '../equation.ts';
import type { ReducedSystem } from '../reduced-model.ts';
import { stabilityBound, type StabilityBound } from '../stability/stability.ts';
import { BlockBounds } from './block-bounds.ts';
import { stateErrorBound } from './bounds.ts';

/** A part of a flow that all but vanishes is measured against this share of the whole. */
const LEAST_SHARE = 1e-3;

/** The point at which a model is being evaluated, and the state there, solved when first needed. */
export class State {
  readonly derivatives: Derivatives;
  readonly table: CoefficientTable;
  readonly operator: Terms;
  readonly load: Terms;
  readonly equation: Equation;
  readonly stateResidual: Float64Array;
  readonly operatorNorm: Float64Array;
  readonly stateError: Float64Array;
  /** A proved saddle point's sharper bounds. */
  readonly blocks?: BlockBounds;
  /** The stability constant's lower bound. */
  alpha = 0;
  size = 0;
  point: ArrayLike<number> = [];
  order: Order = 0;
  /** How many derivatives are wanted. */
  count = 1;
  /** Changes with every move, so that what was computed for an earlier one can be told apart. */
  move = 0;
  private solvedMove = -1;
  readonly stability: StabilityBound;

  constructor(
    readonly system: ReducedSystem,
    extras?: readonly string[],
  ) {
    this.derivatives = new Derivatives(system.parameters.length);
    this.table = new CoefficientTable(
      system.parameters,
      this.derivatives,
      system.assemblyLoss,
      extras,
    );
    // The operator comes first in the table, where the stability bound looks for it.
    this.operator = this.table.add(system.operator);
    this.load = this.table.add(system.load);
    this.equation = new Equation(
      system.state,
      { source: this.load, operator: this.operator },
      system,
    );
    this.stability = stabilityBound(system, this.operator);
    const { blocks } = this.stability;
    this.blocks = blocks && new BlockBounds(blocks, this.equation, this.operator, system.operator);
    this.stateResidual = this.equation.residual;
    this.operatorNorm = this.derivatives.jet();
    this.stateError = this.derivatives.jet();
  }

  moveTo(point: ArrayLike<number>, size: number, order: Order): void {
    const { table, system } = this;
    this.point = point;
    this.order = order;
    this.count = this.derivatives.count(order);
    this.resize(size);
    if (!table.evaluate(point, order)) {
      const missing = order > 0 && table.evaluate(point, 0) ? 'derivative' : 'value';
      throw new InputError(
        `a coefficient has no finite ${missing} at ${describePoint(system.parameters, point)}; ask at a point nearby`,
      );
    }
    this.alpha = this.stability(point);
    if (!(this.alpha > 0)) {
      throw new InputError(
        `no bound can be given at ${describePoint(system.parameters, point)}: the lower bound of the ` +
          `${this.blocks ? 'inf-sup' : 'coercivity'} constant is not positive there. Train with more samples, or on a smaller box`,
      );
    }
  }

  /** Stays at the point, with another basis size. */
  resize(size: number): void {
    this.size = size;
    this.move++;
  }

  solve(): this {
    if (this.solvedMove === this.move) return this;
    this.solvedMove = this.move;
    this.equation.solve(this.size, this.count);
    this.blocks?.update(this.count, this.stateError);
    for (let d = 0; d < this.count && !this.blocks; d++) {
      this.operatorNorm[d] = this.operator.weightedMagnitude(d, this.system.operator.norms);
      this.stateError[d] = stateErrorBound(this.derivatives.splits[d], this, this.alpha);
    }
    return this;
  }

  /**
   * After `solve`, the bound that has to meet a tolerance times the state's norm. A flow's velocity and
   * pressure must each meet it beside their own norms.
   */
  errorToMeet(): number {
    const { equation, blocks, stateError, system } = this;
    const { owners } = system.state;
    const whole = equation.norm();
    if (!blocks || blocks.stability.data.control || !owners || whole === 0) return stateError[0];
    const squares = [0, 0];
    for (let j = 0; j < equation.size; j++)
      squares[owners[j]] += (equation.coordinates[0][j] / whole) ** 2;
    const scaled = (square: number, i: number): number =>
      blocks.errors[0][i] / Math.max(Math.sqrt(square), LEAST_SHARE);
    return Math.max(stateError[0], ...squares.map(scaled));
  }
}
