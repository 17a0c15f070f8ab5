import { InputError } from '@ritz/errors';
import { describePoint, UNDERFLOW } from '@ritz/expression';
import type { Moment, Order } from '@ritz/model';
import { Equation } from '../equation.ts';
import type { ReducedEquation } from '../reduced-model.ts';
import { stabilityBound, type StabilityBound } from '../stability/stability.ts';
import type { TransientModel } from './data.ts';
import { StepTerms } from './step-terms.ts';

/** Covers the rounding of one step's short formulas, and a mass that is semidefinite only to rounding. */
export const ROUND_UP = 1 + 2 ** -40;
export const SEMIDEFINITE = 1 + 1e-6;
/** With a smaller λ Δt, what rounding has left negative in the mass could outweigh the operator. */
const LEAST_DECAY = 1e-11;

/** A reduced vector that is kept from one step to the next. */
export class Kept {
  size = 0;
  readonly coordinates: Float64Array[] = [];

  constructor(private readonly room: number) {}

  /** Takes the first `count` derivatives of a vector; those that it lacks are zero. */
  take({ size, coordinates }: { size: number; coordinates: ArrayLike<number>[] }, count = 1): void {
    this.size = size;
    for (let d = 0; d < count; d++) {
      const own = (this.coordinates[d] ??= new Float64Array(this.room));
      if (d < coordinates.length) own.set(coordinates[d]);
      else own.fill(0);
    }
  }
}

export const NOTHING = { size: 0, coordinates: [] };

/**
 * Steps the reduced state by backward Euler, and bounds its error and that error's derivatives. The
 * notation is that of docs/contributing/time.md.
 */
export class Stepper {
  readonly terms: StepTerms;
  readonly equation: Equation;
  /** The state before the step. */
  readonly last: Kept;
  /** Bounds of ‖∂ e‖ in X, and of ‖∂ e‖² in M. */
  readonly error: Float64Array;
  readonly energy: Float64Array;
  size = 0;
  count = 1;
  /** Of the last step: its length, α, λ, ρ, γ(s M), and E before it. */
  step = 0;
  alpha = 0;
  decay = 0;
  rho = 0;
  massNorm = 0;
  energyBefore = 0;
  /** Whether the last step had the matrices of the one before it. */
  kept = false;
  order: Order = 0;
  point: readonly number[] = [];
  private bounded = true;
  private readonly stability: StabilityBound;
  private readonly lastError: Float64Array;
  private readonly norms: Record<'operator' | 'mass', Float64Array>;
  private readonly massNorms: Float64Array;

  constructor(readonly model: TransientModel) {
    const { state } = model;
    const terms = (this.terms = new StepTerms(model));
    const jet = (): Float64Array => terms.table.derivatives.jet();
    this.last = new Kept(state.size);
    this.equation = new Equation(
      { ...state, coupling: terms.massPart(state.operator) },
      {
        source: terms.load,
        operator: terms.operator,
        coupling: { terms: terms.mass, x: this.last },
      },
      model,
    );
    this.stability = stabilityBound(model, terms.operator);
    [this.error, this.energy, this.lastError] = [jet(), jet(), jet()];
    this.norms = { operator: jet(), mass: jet() };
    this.massNorms = model.operator.norms.subarray(-model.time.masses);
  }

  /** Begins a run with no error, at the initial state unless one of the next two is called. */
  begin(size: number, order: Order, bounded: boolean): void {
    Object.assign(this, { size, order, bounded, step: 0 });
    this.count = this.terms.table.derivatives.count(order);
    this.error.fill(0);
    this.energy.fill(0);
    this.equation.size = 0;
  }

  resume({ numbers: [energy, error, ...coordinates] }: Moment): void {
    [this.energy[0], this.error[0]] = [energy, error];
    this.setState(coordinates);
  }

  /** Takes a state that is within `rounding` of the one whose error is bounded. */
  replace(coordinates: ArrayLike<number>, rounding: number): void {
    this.setState(coordinates);
    this.allowFor(rounding);
  }

  /** Widens the state's bounds by a distance in X. */
  allowFor(rounding: number): void {
    const { error, energy } = this;
    if (!this.bounded) return;
    const distance = rounding + UNDERFLOW;
    const inMass = Math.sqrt(this.massNorm) * Math.sqrt(this.step) * distance;
    error[0] = ROUND_UP * (error[0] + distance);
    energy[0] = ROUND_UP * (Math.sqrt(energy[0]) + inMass) ** 2 + UNDERFLOW;
  }

  /** How many of a basis's vectors this run uses. */
  lengthOf({ steps }: ReducedEquation): number {
    return steps[Math.min(this.size, steps.length) - 1] ?? 0;
  }

  /** Goes to the steady state at a point. Derivatives are zero along the parameters that are `given`. */
  settle(point: readonly number[], given: readonly (number | undefined)[]): void {
    const { terms, equation, error, energy } = this;
    const { derivatives } = terms.table;
    terms.set(1, []);
    this.evaluate(point);
    const massNorm = terms.mass.weightedMagnitude(0, this.massNorms);
    this.advance(point, Infinity, []);
    const isGiven = (d: number): boolean =>
      derivatives.splits[d].some((b) => b > 0 && b <= given.length && given[b - 1] !== undefined);
    for (let d = 0; d < this.count; d++) {
      if (isGiven(d)) equation.coordinates[d].fill((error[d] = 0));
      energy[d] = ROUND_UP * massNorm * error[d] ** 2 + UNDERFLOW;
    }
  }

  /** One step. `last` is as for `StepTerms.set`. */
  advance(point: readonly number[], step: number, last?: readonly (number | undefined)[]): void {
    const { equation } = this;
    this.moveTo(point, step, last);
    this.last.take(equation, this.count);
    equation.solve(this.size, this.count, this.kept, this.bounded);
    if (this.bounded) this.boundErrors(equation.residual);
  }

  /** Evaluates a step's coefficients, and what its bounds need of its matrices. */
  moveTo(point: readonly number[], step: number, last?: readonly (number | undefined)[]): void {
    const { terms } = this;
    this.kept = step === this.step && terms.ofMatrices.every((k) => point[k] === this.point[k]);
    [this.step, this.point] = [step, point];
    terms.set(1 / step, last);
    this.evaluate(point);
    if (this.bounded && !this.kept) this.measureMatrices();
  }

  /** α at the present point, which an unbounded run does not otherwise find. */
  coercivity(): number {
    return this.bounded ? this.alpha : this.stability(this.point);
  }

  /** Follows a step, given bounds of its residual's derivatives. */
  boundErrors(residuals: Float64Array): void {
    const { error, lastError, energy, norms, step, decay } = this;
    const { splits } = this.terms.table.derivatives;
    const root = Math.sqrt(this.alpha);
    this.energyBefore = energy[0];
    for (let d = 0; d < this.count; d++) {
      const split = splits[d];
      let residual = residuals[d];
      for (let k = 1, last = split.length - 1; k <= last; k++) {
        const [a, b] = [split[k], split[last - k]];
        residual += norms.operator[a] * error[b] + norms.mass[a] * lastError[b];
      }
      const rho = (SEMIDEFINITE * residual) / root;
      if (d === 0) this.rho = rho;
      lastError[d] = error[d];
      error[d] =
        (ROUND_UP * (rho + Math.sqrt(rho * rho + energy[d] / step + UNDERFLOW))) / (2 * root);
      energy[d] = (ROUND_UP * (energy[d] + step * rho * rho)) / (1 + decay) + UNDERFLOW;
    }
  }

  moment(time: number): Moment {
    const { coordinates, size } = this.equation;
    const numbers = [this.energy[0], this.error[0], ...coordinates[0].subarray(0, size)];
    return { time, point: this.point, size: this.size, numbers };
  }

  private setState(coordinates: ArrayLike<number>): void {
    const { equation, count } = this;
    while (equation.coordinates.length < count)
      equation.coordinates.push(new Float64Array(this.model.state.size));
    for (const x of equation.coordinates) x.fill(0);
    equation.coordinates[0].set(coordinates);
    equation.size = coordinates.length;
  }

  private evaluate(point: readonly number[]): void {
    if (this.terms.table.evaluate(point, this.order)) return;
    const where = describePoint(this.model.parameters, point);
    throw new InputError(
      `a coefficient has no finite value at ${where}; ask at a point nearby, or with a longer step`,
    );
  }

  private measureMatrices(): void {
    const { terms, model, norms, point } = this;
    this.alpha = this.stability(point);
    if (!(this.alpha > 0)) {
      throw new InputError(
        `no bound can be given at ${describePoint(model.parameters, point)}: the lower bound of the ` +
          'coercivity constant is not positive there. Train with more samples, or on a smaller box',
      );
    }
    for (let d = 0; d < this.count; d++) {
      norms.operator[d] = terms.operator.weightedMagnitude(d, model.operator.norms);
      norms.mass[d] = terms.mass.weightedMagnitude(d, this.massNorms);
    }
    this.massNorm = norms.mass[0];
    // λ Δt. Any smaller number would do, and this one keeps powers of it finite.
    this.decay = Math.min(this.alpha / (ROUND_UP * this.massNorm), 1e12);
    if (this.decay >= LEAST_DECAY) return;
    const shortest = LEAST_DECAY * (this.step / this.decay);
    throw new InputError(
      `no bound can be given for a step of ${this.step} at ${describePoint(model.parameters, point)}; ` +
        `take steps of ${(1.1 * shortest).toPrecision(2)} or more`,
    );
  }
}
