import { InputError } from '@ritz/errors';
import { Expansion, ROUND_UP, UNDERFLOW, type TaylorBox } from '@ritz/expression';
import type { State } from '../steady/state.ts';
import { LinearVector } from './products.ts';
import { BoxResidual, type ResidualBound } from './residual.ts';
import type { BoxStability } from './stability.ts';
import { boxSum, type BoxTerms } from './sum.ts';

/** The state's tangent ũ at a box's centre, and bounds that hold at every point of the box. */
export interface StateOverBox extends ResidualBound {
  readonly box: TaylorBox;
  /** Its variables are the parameters, and then any others, which are 0. */
  readonly expansion: Expansion;
  readonly operator: BoxTerms;
  readonly load: BoxTerms;
  readonly u: LinearVector;
  /** Δu ≥ ‖u − ũ‖. */
  readonly error: number;
}

/** What it gives moves the state to the box's centre, or gives nothing if the box has no bound. */
export function boxState(
  state: State,
  alphaOver: BoxStability,
  variables: readonly { name: string }[],
): (box: TaylorBox, size: number) => StateOverBox | undefined {
  const { system } = state;
  const sums = [system.operator, system.load].map((sum) => boxSum(sum, variables));
  const residuals = new BoxResidual(system.state, [state.operator.count, state.load.count], system);
  return (box, size) => {
    const expansion = expansionOver(box, state);
    const [operator, load] = sums.map((sum) => sum(expansion));
    const alpha = alphaOver(expansion, operator) / ROUND_UP;
    if (!(alpha > 0) || !moveToCentre(state, box, size)) return undefined;
    const u = LinearVector.tangent(state.solve().equation, state.count, box);
    const { residual, floor } = residuals.over(box, { terms: operator, x: u }, load);
    const error = (ROUND_UP * residual) / alpha + UNDERFLOW;
    return { box, expansion, operator, load, u, residual, floor, error };
  };
}

/** For a model's coefficients. The variables after the parameters have the values `more`, or else 0. */
export function expansionOver(
  box: TaylorBox,
  { table }: State,
  more: readonly number[] = [],
): Expansion {
  const { length } = box.sides;
  return new Expansion(
    box,
    (i) => (i < length ? box.variable(i) : box.constant(more[i - length] ?? 0)),
    table.looseness,
  );
}

/** Where a coefficient has no derivative, a constant serves for the tangent. */
function moveToCentre(state: State, box: TaylorBox, size: number): boolean {
  for (const order of box.axes.length > 0 ? ([1, 0] as const) : ([0] as const)) {
    try {
      state.moveTo(box.centre, size, order);
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return false;
}
