import { norm, sumOfMagnitudes } from '@ritz/linalg';
import type { VectorJet } from '../affine-product.ts';
import type { RoundOffJets } from './bounds.ts';
import type { TargetSlot } from '../coefficients.ts';
import type { State } from './state.ts';

/** u_N − z_N and its derivatives, where z_N is the reduced state at a target, in the whole basis. */
export class Misfit implements VectorJet, RoundOffJets {
  readonly size: number;
  readonly coordinates: Float64Array[] = [];
  readonly magnitude: Float64Array;
  readonly floor: Float64Array;
  /** Bounds ‖∂ (u − z_N)‖. */
  readonly distance: Float64Array;
  readonly slot: TargetSlot;
  /** z_N's norm, and the bound of its distance from the full solution at the target. */
  field = { norm: 0, bound: 0 };
  /**
   * The document's target is the full solution; one from a request is z_N itself. But each cell of a
   * local model has its own z_N, so there it is the full solution too.
   */
  targetError = 0;
  private readonly target: Float64Array;
  private point?: ArrayLike<number>;

  constructor(
    private readonly state: State,
    private readonly own: Float64Array,
  ) {
    this.size = state.system.state.size;
    this.target = new Float64Array(this.size);
    this.slot = state.table.addTarget(own);
    this.floor = state.equation.floor;
    this.magnitude = state.derivatives.jet();
    this.distance = state.derivatives.jet();
  }

  /** This moves the state. */
  aim(point: ArrayLike<number> = this.own): void {
    if (point === this.point) return;
    const { state } = this;
    this.point = undefined;
    state.table.setTarget(this.slot, point);
    state.moveTo(point, Infinity, 0);
    const { equation, stateError } = state.solve();
    this.target.set(equation.coordinates[0]);
    this.field = { norm: equation.norm(), bound: stateError[0] };
    const isCell = state.system.parameters.some((side) => 'whole' in side);
    this.targetError = point === this.own || isCell ? stateError[0] : 0;
    this.point = point;
  }

  /** Follows the state to its point. */
  update(): void {
    if (this.point === undefined) throw new Error('the evaluator has not been aimed');
    const { coordinates, size, target } = this;
    const { equation, count, stateError, system } = this.state.solve();
    for (let d = 0; d < count; d++) {
      const y = (coordinates[d] ??= new Float64Array(size));
      const x = equation.coordinates[d];
      for (let i = 0; i < size; i++)
        y[i] = (i < equation.size ? x[i] : 0) - (d === 0 ? target[i] : 0);
      this.magnitude[d] = sumOfMagnitudes(y);
      this.distance[d] = (1 + system.normSlack) * norm(y) + stateError[d];
    }
  }
}
