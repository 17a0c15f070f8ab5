// The stability of [[A, Bᵀ], [B, −C]]. docs/contributing/saddle-points.md has the proof and its notation.
import { Program, type Looseness, type Parameter } from '@ritz/expression';
import { parseAllStored } from '../coefficients.ts';
import type { FlowData, FormData } from '../reduced-model.ts';
import type { BlockInverse } from './block-stability.ts';
import { CoercivityBound } from './coercivity.ts';
import { TensorRatio } from './tensors.ts';

/** It also holds at all points that are within `doubts` of this one. */
export type AtPoint<Result = number> = (
  point: ArrayLike<number>,
  doubts?: ArrayLike<number>,
) => Result;

/** A lower bound of a form's least eigenvalue. It is NaN where a coefficient has no value. */
export function formBound(
  data: FormData,
  parameters: readonly Parameter[],
  looseness?: Looseness,
): AtPoint {
  const bound = new CoercivityBound(data);
  const theta = new Program(
    parseAllStored(data.coefficients, parameters),
    parameters.length,
    looseness,
  );
  return (point, doubts) => {
    theta.run(point, doubts);
    return bound.at(theta.values, theta.errors);
  };
}

/** Bounds the errors of velocity and pressure by the residuals of momentum and continuity. */
export class FlowInverse implements BlockInverse {
  /** 1 for a scalar state. */
  readonly count: number;
  /** α A_c ≤ A ≤ γ A_c, and B T ≥ b S_c. The Schur complement is at least b² S_c / g. */
  alpha = 0;
  gamma = 0;
  b = 0;
  g = 0;
  /** The square roots of A's and of the Schur complement's least eigenvalues, in the blocks' norms. */
  private root = 0;
  private beta = 0;
  private readonly viscous: AtPoint<void>;
  private readonly coupling: AtPoint;
  private readonly stabilisation?: AtPoint;

  constructor(
    readonly data: FlowData,
    parameters: readonly Parameter[],
    looseness?: Looseness,
  ) {
    const { viscous, coupling, stabilisation } = data;
    const bound = (form?: FormData): AtPoint =>
      form ? formBound(form, parameters, looseness) : () => 1;
    this.count = coupling ? 2 : 1;
    this.coupling = bound(coupling);
    this.stabilisation = stabilisation && bound(stabilisation);
    if ('tensors' in viscous) {
      const ratio = new TensorRatio(viscous.tensors, parameters, looseness);
      this.viscous = (point, doubts) => {
        this.alpha = ratio.at(point, doubts) / viscous.margin;
        this.gamma = ratio.largest * viscous.margin;
      };
    } else {
      const [own, negated] = [viscous.own, viscous.negated].map(bound);
      this.viscous = (point, doubts) => {
        this.alpha = own(point, doubts);
        this.gamma = Math.abs(negated(point, doubts));
      };
    }
  }

  moveTo(point: ArrayLike<number>, doubts?: ArrayLike<number>): boolean {
    const [velocity, pressure = 1] = this.data.scales;
    this.viscous(point, doubts);
    const c = this.stabilisation?.(point, doubts) ?? Infinity;
    this.b = this.coupling(point, doubts);
    this.g = Math.max(this.gamma, 1 / c);
    this.root = Math.sqrt(this.alpha * velocity);
    this.beta = this.b * Math.sqrt(pressure / this.g);
    return c > 0 && this.root > 0 && this.beta > 0 && this.root + this.beta < Infinity;
  }

  apply(residuals: Float64Array, errors: Float64Array): void {
    if (this.count === 1) return void (errors[0] = residuals[0] / this.root / this.root);
    const [momentum, continuity] = [residuals[0] / this.root, residuals[1] / this.beta];
    errors[0] = Math.hypot(momentum, continuity) / this.root;
    errors[1] = (momentum + continuity) / this.beta;
  }
}
