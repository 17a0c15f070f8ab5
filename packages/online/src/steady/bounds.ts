// The error bounds, in the notation of docs/contributing/method.md. Every argument is a jet of upper bounds of
// norms, and `split` is the product rule of the derivative in question.
import { UNDERFLOW } from '@ritz/expression';
import { productRule } from '@ritz/model';

export interface ErrorJets {
  /** ‖∂ r_u‖ and ‖∂ r_p‖. */
  readonly stateResidual: Float64Array;
  readonly adjointResidual: Float64Array;
  /** γ(∂ A) and γ(∂ H). */
  readonly operatorNorm: Float64Array;
  readonly quadraticNorm: Float64Array;
  /** δ ≥ ‖∂ e‖; its first entry is Δu. */
  readonly stateError: Float64Array;
}

/** δ, from A e = r_u differentiated. The lower derivatives' δ must be known. */
export function stateErrorBound(
  split: readonly number[],
  { stateResidual, operatorNorm, stateError }: Omit<ErrorJets, 'adjointResidual' | 'quadraticNorm'>,
  alpha: number,
): number {
  const last = split.length - 1;
  let sum = stateResidual[split[last]];
  for (let k = 1; k <= last; k++) sum += operatorNorm[split[k]] * stateError[split[last - k]];
  return sum / alpha + (sum > 0 ? UNDERFLOW : 0);
}

/** Δp, from Aᵀ (p − p_N) = r_p + H e. */
export function adjointErrorBound(jets: ErrorJets, alpha: number): number {
  return (jets.adjointResidual[0] + jets.quadraticNorm[0] * jets.stateError[0]) / alpha;
}

/** |∂ s − ∂ s_N|, from s − s_N = r_pᵀ e + ½ eᵀHe. */
export function outputErrorBound(
  splits: readonly (readonly number[])[],
  d: number,
  jets: ErrorJets,
  alpha: number,
): number {
  const { stateResidual, adjointResidual, operatorNorm, quadraticNorm, stateError } = jets;
  const split = splits[d];
  const du = stateError[0];
  if (split.length === 1) return adjointResidual[0] * du + 0.5 * quadraticNorm[0] * du * du;
  if (split.length === 2) {
    const dp = adjointErrorBound(jets, alpha);
    return (
      adjointResidual[d] * du +
      stateResidual[d] * dp +
      0.5 * quadraticNorm[d] * du * du +
      operatorNorm[d] * du * dp
    );
  }
  return formErrorBound(splits, d, jets);
}

/** |∂ (gᵀe + ½ eᵀHe)| by the product rule, where `adjointResidual` bounds ‖∂ g‖. */
export function formErrorBound(
  splits: readonly (readonly number[])[],
  d: number,
  { adjointResidual, quadraticNorm, stateError }: Omit<ErrorJets, 'stateResidual' | 'operatorNorm'>,
): number {
  const split = splits[d];
  let sum = productRule(split, adjointResidual, stateError);
  for (let k = 0, last = split.length - 1; k <= last; k++) {
    const square = productRule(splits[split[last - k]], stateError, stateError) + UNDERFLOW;
    sum += 0.5 * quadraticNorm[split[k]] * square;
  }
  return sum;
}

/**
 * What a misfit's derivative gains when its target z is known only to within `targetError`.
 * `distance` bounds ‖∂ (u − z_N)‖, and `linearNorm` this derivative's ‖∂ l‖.
 */
export function targetErrorBound(
  split: readonly number[],
  quadraticNorm: Float64Array,
  linearNorm: number,
  { distance, targetError }: { readonly distance: Float64Array; readonly targetError: number },
): number {
  const own = 0.5 * quadraticNorm[split[split.length - 1]] * targetError;
  return targetError * (linearNorm + productRule(split, quadraticNorm, distance) + own);
}

/** A solution's coordinates summed in magnitude, and the round-off in its residual's norm. */
export interface RoundOffJets {
  readonly magnitude: Float64Array;
  readonly floor: Float64Array;
}

/** The round-off in ∂ s_N = ∂ (s(u_N) + p_Nᵀ r_u), of the order of ε |p|ᵀ|A||u|. */
export function roundOffAllowance(
  split: readonly number[],
  state: RoundOffJets,
  adjoint: RoundOffJets,
): number {
  return (
    productRule(split, adjoint.magnitude, state.floor) +
    productRule(split, state.magnitude, adjoint.floor) +
    UNDERFLOW
  );
}
