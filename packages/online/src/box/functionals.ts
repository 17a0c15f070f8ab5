// s(ũ) + p̃ᵀ r_u over a box, widened by the bounds of a point with each factor's largest value there.
import { UNDERFLOW, type Expansion, type Taylor } from '@ritz/expression';
import type { AdjointForm, ReducedSystem } from '../reduced-model.ts';
import type { DualWeightedForm } from '../steady/functional.ts';
import type { Misfit } from '../steady/misfit.ts';
import type { State } from '../steady/state.ts';
import { LinearVector, ONE, TermColumns } from './products.ts';
import { BoxResidual } from './residual.ts';
import type { StateOverBox } from './state.ts';
import { boxSum, weightedMagnitude } from './sum.ts';

/** fᵀu for a symmetric operator. */
export function boxCompliance({ state, definite }: ReducedSystem): (at: StateOverBox) => Taylor {
  const [f, a] = [state.source, state.operator].map((part) => new TermColumns(part.projection));
  return ({ box, operator, load, u, residual, floor, error }) => {
    const allowance = 2 * u.magnitude * floor + UNDERFLOW;
    // With a definite operator the error eᵀAe is not negative, but for round-off.
    const most = residual * error;
    const least = definite ? -2 * floor * error : -most;
    return box.sum(
      [
        f.pair(box, u, load, ONE),
        a.pair(box, u, operator, u),
        box.between({ lower: least, upper: most }),
      ],
      [2, -1, 1],
      allowance + 4 * Number.EPSILON * most,
    );
  };
}

/** A linear or quadratic form with an adjoint basis of its own. `own` expands its coefficients. */
export function boxForm(
  state: State,
  data: AdjointForm,
  { form, misfit }: { readonly form: DualWeightedForm; readonly misfit?: Misfit },
  variables: readonly { name: string }[],
): (at: StateOverBox, own: Expansion) => Taylor {
  const { normSlack } = state.system;
  const sums = [data.linear, data.quadratic].map((sum) => boxSum(sum, variables));
  const residuals = new BoxResidual(
    data.adjoint,
    [state.system.operator, data.linear, data.quadratic].map((sum) => sum.coefficients.length),
    state.system,
  );
  const [l, h, f, a] = [
    data.linearOnState,
    data.quadraticOnState,
    data.loadOnAdjoint,
    data.operatorOnAdjoint,
  ].map((columns) => new TermColumns(columns));
  return ({ box, operator, load, u, floor, error }, own) => {
    const [linear, quadratic] = sums.map((sum) => sum(own));
    form.solveAdjoint();
    const p = LinearVector.tangent(form.adjoint, state.count, box);
    const y = misfit ? LinearVector.tangent(misfit, state.count, box) : u;
    const adjoint = residuals.over(box, { terms: operator, x: p }, linear, {
      terms: quadratic,
      x: y,
    });
    const gamma = weightedMagnitude(quadratic, data.quadratic.norms);
    const allowance = p.magnitude * floor + y.magnitude * adjoint.floor;
    let bound = adjoint.residual * error + 0.5 * gamma * error * error + allowance;
    if (misfit) {
      const { targetError } = misfit;
      const distance = (1 + normSlack) * y.norm() + error;
      bound += targetError * (residuals.sourceNorm(linear) + gamma * (distance + targetError / 2));
    }
    return box.sum(
      [
        l.pair(box, y, linear, ONE),
        h.pair(box, y, quadratic, y),
        f.pair(box, p, load, ONE),
        a.pair(box, p, operator, u),
      ],
      [1, 0.5, 1, -1],
      bound,
    );
  };
}
