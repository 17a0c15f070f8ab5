import { InputError } from '@ritz/input';
import type { DualWeightedForm, Evaluator } from '@ritz/model';
import type { TrainingSettings } from '@ritz/problem';
import type { Estimate, GreedyTarget } from '../greedy.ts';
import type { Point } from '../sampling.ts';
import type { Basis } from './basis.ts';
import type { Reducer } from './reducer.ts';

type Equation = DualWeightedForm['adjoint'];

/** Where the stability bound is not positive no snapshot helps. */
const UNBOUNDED: Estimate = { bound: Infinity, need: 0 };

/** What the greedy sees of the state's basis and of each adjoint's: relative error bounds. */
export function basisTargets(
  reducer: Reducer,
  { tolerance, norm }: TrainingSettings,
): GreedyTarget[] {
  const relative = (): RelativeError => new RelativeError(norm === 'energy');
  const adjoints = reducer.forms.flatMap((builder, index) =>
    builder ? [{ builder, index, error: relative() }] : [],
  );
  const stateError = relative();

  /**
   * A quadratic output's adjoint inherits part of its error from the state. While the sum is too
   * large, each basis that gives at least half the tolerance is asked for the point.
   */
  const estimateAdjoint = (
    { outputs, state }: Evaluator,
    { index, error }: (typeof adjoints)[number],
  ): Estimate & { inherited: number } => {
    const form = outputs[index].form as DualWeightedForm;
    form.solveAdjoint();
    const { bound, reducible } = error.measure(form.adjoint, form.adjointBound(), state.alpha);
    const own =
      bound * Math.min(form.adjoint.residual[0] / state.alpha / form.adjointBound(), 1) || 0;
    const urgency = (part: number): number =>
      bound > tolerance ? Math.min(2 * part, bound) : part;
    return { bound, need: reducible ? urgency(own) : 0, inherited: urgency(bound - own || 0) };
  };

  const estimateState = (evaluator: Evaluator): Estimate => {
    const { equation, stateError: errors, alpha, system } = evaluator.state.solve();
    const { bound, reducible } = stateError.measure(equation, errors[0], alpha);
    const dependent = adjoints.filter(
      ({ index }) => system.outputs[index].form?.quadratic.coefficients.length,
    );
    return {
      bound,
      need: reducible
        ? Math.max(
            bound,
            ...dependent.map((adjoint) => estimateAdjoint(evaluator, adjoint).inherited),
          )
        : 0,
    };
  };

  const target = (
    space: { basis: Basis; snapshot(point: Point): Float64Array },
    estimate: (evaluator: Evaluator) => Estimate,
  ): GreedyTarget => ({
    tolerance,
    isFull: () => space.basis.isFull(),
    extend: (point) => space.basis.enrich(space.snapshot(point)),
    estimate: (point) => {
      const evaluator = reducer.evaluator();
      try {
        evaluator.state.moveTo(point, space.basis.mostSize, 0);
      } catch (error) {
        if (error instanceof InputError) return UNBOUNDED;
        throw error;
      }
      return estimate(evaluator);
    },
  });
  return [
    target(reducer, estimateState),
    ...adjoints.map((adjoint) =>
      target(adjoint.builder, (evaluator) => estimateAdjoint(evaluator, adjoint)),
    ),
  ];
}

/** A bound in X as a share of the solution's size, in X or in the energy norm. */
class RelativeError {
  private largestSize = 0;

  constructor(private readonly inEnergy: boolean) {}

  /** `reducible` is false once the residual is mostly round-off. */
  measure(equation: Equation, error: number, alpha: number): { bound: number; reducible: boolean } {
    // The energy norm's bound is √α times the bound in X.
    const size = this.inEnergy ? Math.sqrt(Math.max(equation.energy, 0) / alpha) : equation.norm();
    const reducible = equation.residual[0] > 2 * equation.floor[0];
    this.largestSize = Math.max(this.largestSize, size);
    // A solution that vanishes but for round-off has no size of its own to compare with.
    const vanishes = !reducible && size <= error;
    return { bound: error === 0 ? 0 : error / (vanishes ? this.largestSize : size), reducible };
  }
}
