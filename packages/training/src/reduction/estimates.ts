import { InputError } from '@ritz/errors';
import type { DualWeightedForm, Evaluator } from '@ritz/online';
import type { TrainingSettings } from '@ritz/problem';
import type { Estimate } from '../greedy.ts';
import type { Point } from '../sampling.ts';
import type { Reducer } from './reducer.ts';
import type { Space } from './space.ts';

type Equation = DualWeightedForm['adjoint'];

interface Shares extends Estimate {
  /** How urgently an adjoint needs a better state. */
  readonly inherited: number;
}

/** Where the stability bound is not positive no snapshot helps. */
const UNBOUNDED: Shares = { bound: Infinity, need: 0, inherited: 0 };

/**
 * What the greedy sees of the state's basis and of each adjoint's: relative error bounds. A sample
 * may hold a second point after its own, which is then every misfit's target.
 */
export class Estimates {
  private readonly stateError: RelativeError;
  private readonly adjointErrors: RelativeError[];
  /** The outputs whose adjoint depends on the state. */
  private readonly coupled: number[];
  /** Unlike the greedy's own, these last while other bases grow, and serve the state's goal too. */
  private readonly known = new Map<Space, { causes: unknown[]; shares: WeakMap<Point, Shares> }>();
  private last?: { evaluator: Evaluator; sample: Point; move: number };

  constructor(
    private readonly reducer: Reducer,
    private readonly settings: TrainingSettings,
  ) {
    const { outputs } = reducer.full.system;
    const inEnergy = settings.norm === 'energy';
    this.stateError = new RelativeError(inEnergy, false);
    this.adjointErrors = outputs.map(({ target }) => new RelativeError(inEnergy, Boolean(target)));
    this.coupled = [...outputs.keys()].filter((k) => outputs[k].quadratic.length > 0);
  }

  state(sample: Point): Estimate {
    const { bound, need } = this.recall([this.reducer.state], sample, ({ state }) => {
      const { equation, alpha } = state.solve();
      const { bound, reducible } = this.stateError.measure(equation, state.errorToMeet(), alpha);
      return { bound, need: reducible ? bound : 0, inherited: 0 };
    });
    return { bound, need: need > 0 ? Math.max(need, this.inherited(sample)) : 0 };
  }

  /** How urgently the adjoints need a better state. */
  inherited(sample: Point): number {
    let need = 0;
    for (const k of this.coupled) need = Math.max(need, this.adjoint(sample, k).inherited);
    return need;
  }

  /** The state's, or a sensitivity's if that is larger. Each counts for its parameter's whole range. */
  withSensitivities(sample: Point): Estimate {
    const own = this.state(sample);
    const evaluator = this.moveTo(sample, 1);
    if (evaluator === undefined) return own;
    const { equation, stateError, derivatives, system } = evaluator.state.solve();
    let { bound, need } = own;
    system.parameters.forEach(({ min, max, scale }, i) => {
      const d = derivatives.first(i);
      const range = scale === 'log' ? sample[i] * Math.log(max / min) : max - min;
      const relative = (range * stateError[d]) / (equation.norm() + range * equation.norm(d)) || 0;
      bound = Math.max(bound, relative);
      if (equation.residual[d] > 2 * equation.floor[d]) need = Math.max(need, relative);
    });
    return { bound, need };
  }

  adjoint(sample: Point, output: number): Shares {
    const { state, adjoints } = this.reducer;
    const spaces = [adjoints[output]!, ...(this.coupled.includes(output) ? [state] : [])];
    return this.recall(spaces, sample, (evaluator) => this.shares(evaluator, output));
  }

  /** The reduced state at a sample, or an output's adjoint. Empty where no bound can be given. */
  coordinates(sample: Point, output?: number): Float64Array {
    const evaluator = this.moveTo(sample, 0);
    if (evaluator === undefined) return new Float64Array();
    const form = evaluator.outputs[output ?? -1]?.form;
    form?.solveAdjoint();
    const { coordinates, size } = form?.adjoint ?? evaluator.state.solve().equation;
    return coordinates[0].slice(0, size);
  }

  /** For the first of the spaces, whose estimate depends on the others too. */
  private recall(
    spaces: readonly Space[],
    sample: Point,
    compute: (evaluator: Evaluator) => Shares,
  ): Shares {
    const causes = [
      this.reducer.evaluator().state.system.stability,
      ...spaces.map(({ steps }) => steps.length),
    ];
    let known = this.known.get(spaces[0]);
    if (!known?.causes.every((cause, k) => cause === causes[k]))
      this.known.set(spaces[0], (known = { causes, shares: new WeakMap() }));
    let shares = known.shares.get(sample);
    if (shares === undefined) {
      const evaluator = this.moveTo(sample, 0);
      known.shares.set(sample, (shares = evaluator ? compute(evaluator) : UNBOUNDED));
    }
    return shares;
  }

  /**
   * A quadratic output's adjoint inherits part of its error from the state. While the sum is too
   * large, each basis that gives at least half the tolerance is asked for the point.
   */
  private shares({ outputs, state }: Evaluator, k: number): Shares {
    const form = outputs[k].form as DualWeightedForm;
    form.solveAdjoint();
    const error = form.adjointBound();
    const { bound, reducible } = this.adjointErrors[k].measure(form.adjoint, error, state.alpha);
    const own = bound * Math.min(form.ownAdjointBound() / error, 1) || 0;
    const urgency = (part: number): number =>
      bound > this.settings.tolerance ? Math.min(2 * part, bound) : part;
    return { bound, need: reducible ? urgency(own) : 0, inherited: urgency(bound - own || 0) };
  }

  private moveTo(sample: Point, order: 0 | 1): Evaluator | undefined {
    const evaluator = this.reducer.evaluator();
    const { length } = evaluator.state.system.parameters;
    const { last } = this;
    const isThere = last?.evaluator === evaluator && last.move === evaluator.state.move;
    if (isThere && last.sample === sample && order === 0) return evaluator;
    try {
      const target = sample.length > length ? sample.slice(length) : undefined;
      evaluator.aim(target && (() => target));
      evaluator.state.moveTo(sample, Infinity, order);
      this.last = { evaluator, sample, move: evaluator.state.move };
      return evaluator;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}

/** A bound in X as a share of the solution's size, in X or in the energy norm. */
class RelativeError {
  private largestSize = 0;

  /** A misfit's adjoint vanishes at its target, so it is measured `againstLargest` over the samples. */
  constructor(
    private readonly inEnergy: boolean,
    private readonly againstLargest: boolean,
  ) {}

  /** `reducible` is false once the residual is mostly round-off. */
  measure(equation: Equation, error: number, alpha: number): { bound: number; reducible: boolean } {
    // The energy norm's bound is √α times the bound in X.
    const size = this.inEnergy ? Math.sqrt(Math.max(equation.energy, 0) / alpha) : equation.norm();
    const reducible = equation.residual[0] > 2 * equation.floor[0];
    // Only what the bound proves counts, since an early reduced solution may be far too large.
    this.largestSize = Math.max(this.largestSize, size - error);
    // A solution that vanishes but for round-off has no size of its own to compare with.
    const vanishes = !reducible && size <= error;
    const scale = vanishes || this.againstLargest ? Math.max(this.largestSize, size) : size;
    return { bound: error === 0 ? 0 : error / scale, reducible };
  }
}
