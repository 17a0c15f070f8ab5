// The stability of an optimality system. docs/contributing/saddle-points.md has the proof and its notation.
import type { Looseness, Parameter } from '@ritz/expression';
import { norm } from '@ritz/linalg';
import type { ControlData, FormData } from '../reduced-model.ts';
import type { BlockInverse } from './block-stability.ts';
import { formBound, type AtPoint, type FlowInverse } from './flow.ts';

/**
 * The first half of the blocks is the state's, with the control beside its velocity, and their residuals
 * are those of the adjoint's equation and of optimality. The other half is the adjoint's, whose
 * residuals are those of the state's equation.
 */
export class ControlInverse implements BlockInverse {
  readonly count: number;
  /** L: how large each block of the state can be, for a control whose penalty is 1. */
  private readonly reach: Float64Array;
  /** The cost sees a velocity of norm 1 as at most this. */
  private sight = 0;
  private readonly right: Float64Array;
  private readonly solved: Float64Array;
  private readonly bounds: AtPoint[];

  constructor(
    private readonly state: FlowInverse,
    private readonly data: ControlData,
    parameters: readonly Parameter[],
    looseness?: Looseness,
  ) {
    this.count = 2 * state.count;
    [this.reach, this.right, this.solved] = [0, 1, 2].map(() => new Float64Array(state.count));
    this.bounds = [data.penalty, data.defect, data.curvature].map((form?: FormData) =>
      form ? formBound(form, parameters, looseness) : () => 0,
    );
  }

  moveTo(
    point: ArrayLike<number>,
    doubts: ArrayLike<number> | undefined,
    difference: number,
  ): boolean {
    const { state, reach, right, solved } = this;
    const { scales } = state.data;
    if (!state.moveTo(point, doubts)) return false;
    const [penalty, negatedDefect, negatedCurvature] = this.bounds.map((bound) =>
      bound(point, doubts),
    );
    const more = difference * norm(this.data.response);
    for (let i = 0; i < state.count; i++)
      right[i] = Math.sqrt(scales[i]) * Math.abs(negatedDefect) + more;
    state.apply(right, solved);
    for (let i = 0; i < state.count; i++)
      reach[i] = (this.data.response[i] + solved[i]) / Math.sqrt(penalty);
    this.sight = Math.sqrt(scales[0] * Math.abs(negatedCurvature) + difference);
    return penalty > 0 && this.sight + reach[0] < Infinity;
  }

  apply(residuals: Float64Array, errors: Float64Array): void {
    const { state, reach, right, solved, sight } = this;
    const half = state.count;
    let slope = 0;
    for (let i = 0; i < half; i++) {
      right[i] = residuals[half + i];
      slope += reach[i] * residuals[i];
    }
    state.apply(right, solved);
    const seen = sight * solved[0];
    for (let i = 0; i < half; i++) {
      errors[i] = solved[i] + reach[i] * (slope + seen / 2);
      right[i] = residuals[i];
    }
    right[0] += sight * Math.hypot(slope, seen);
    state.apply(right, solved);
    for (let i = 0; i < half; i++) errors[half + i] = solved[i];
  }
}
