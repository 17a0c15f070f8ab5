// The state's derivative and an output's adjoint in full size, each with the bound of method.md.
import { UNDERFLOW } from '@ritz/expression';
import { finite } from '@ritz/model';
import type { FieldData, ReducedModel } from '../reduced-model.ts';
import type { Evaluator } from '../steady/evaluator.ts';
import type { Solution } from './derived-field.ts';
import { fullState } from './full-state.ts';

/** Covers the rounding of the bounds' own short formulas. */
const ROUND_UP = 1 + 2 ** -40;

/** A model whose evaluator is at `point`. */
export interface Setting {
  readonly model: ReducedModel;
  readonly evaluator: Evaluator;
  readonly data: FieldData;
  readonly point: readonly number[];
}

/** ∂u/∂μ_k, within δ_k. */
export function sensitivityOf(setting: Setting, k: number): Solution {
  const { evaluator, data, point } = setting;
  const { state } = evaluator;
  if (state.count === 1) state.moveTo(point, state.size, 1);
  const { equation, stateError, blocks, derivatives } = state.solve();
  const d = derivatives.first(k);
  const coordinates = equation.coordinates[d].subarray(0, equation.size);
  const { stateResidual, operatorNorm, stability } = state;
  const factor = stability.staged?.driverFactor;
  return {
    heatBound: factor && factor * (stateResidual[d] + operatorNorm[d] * factor * stateResidual[0]),
    ...expanded(setting, data, coordinates, equation.norm(d), stateError[d], k),
    blockErrors: blocks?.errors[d],
  };
}

/** Under control, the first unknown of the optimality system's second half. Otherwise 0. */
export function multipliersAt({ operators = [] }: FieldData): number {
  return Math.max(0, ...operators.map(({ offset }) => offset));
}

export function hasAdjoint({ model, data }: Setting, k: number): boolean {
  const { name, form, compliance } = model.outputs[k];
  // An earlier release's model does not say which output is its cost.
  if (form === undefined)
    return compliance !== undefined && (multipliersAt(data) === 0 || data.cost !== undefined);
  return data.adjoints?.some(({ output }) => output === name) ?? false;
}

/**
 * The derivative of an output that `hasAdjoint` with respect to the load. Under control the state's
 * equations are the second half, so that half takes the state's place. Both halves have the same norm,
 * and the second has no more free unknowns, so the state's weights hold for it.
 */
export function adjointOf(setting: Setting, k: number): Solution {
  const whole = wholeAdjoint(setting, k);
  const half = multipliersAt(setting.data);
  if (half > 0) for (const own of [whole.values, whole.rounding]) own?.copyWithin(0, half);
  return whole;
}

/** The p of Aᵀ p = ∂s/∂u, within Δp. It is 0 where u is prescribed. */
function wholeAdjoint(setting: Setting, k: number): Solution {
  const { evaluator, data } = setting;
  const { name, form, kappa } = evaluator.outputs[k];
  const { equation, stateError, table, system, blocks } = evaluator.state.solve();
  if (form) {
    form.solveAdjoint();
    const { adjoint } = form;
    const { basis, starts } = data.adjoints!.find(({ output }) => output === name)!;
    const coordinates = adjoint.coordinates[0].subarray(0, adjoint.size);
    const own = { ...data, basis, starts, lifting: [] };
    return expanded(setting, own, coordinates, adjoint.norm(), form.adjointFieldBound());
  }
  // The output is κ fᵀu, and the operator is symmetric, so p = κ u.
  // A least cost keeps that form as f changes, which doubles its slope.
  const share = name === data.cost ? 2 : 1;
  const factor = share * table.values[kappa!.start(0)];
  const doubt = share * table.errors[kappa!.start(0)] + Number.EPSILON * Math.abs(factor);
  const length = (blocks?.stability.data.stretch ?? 1) * (1 + system.normSlack) * equation.norm();
  const bound = Math.abs(factor) * stateError[0] + doubt * (length + stateError[0]);
  const coordinates = equation.coordinates[0].subarray(0, equation.size).map((x) => factor * x);
  const own = { ...data, lifting: [] };
  return expanded(setting, own, coordinates, Math.abs(factor) * equation.norm(), bound);
}

function expanded(
  { model, point }: Setting,
  data: FieldData,
  coordinates: Float64Array,
  norm: number,
  bound: number,
  along?: number,
): Solution {
  return {
    parameters: model.parameters,
    point,
    ...fullState(model, data, coordinates, point, along),
    state: { norm: finite(norm), bound: finite(ROUND_UP * bound + UNDERFLOW) },
  };
}
