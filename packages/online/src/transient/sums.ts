// The sums over steps that bound a linear output. docs/contributing/time.md derives them.
import { UNDERFLOW } from '@ritz/expression';
import { ROUND_UP, type Stepper } from './stepper.ts';

/** The response ends once all that is left of it would add this share to D². */
const NEGLIGIBLE = 1e-4;

/** What a bound needs of a pulse at one age. */
export type PulseTotals = Pick<PulseSums, 'square' | 'magnitude' | 'floors' | 'defect' | 'floor'>;

/** Sums over the adjoint's response p to a pulse. Here p and its residual lack the pulse's factor 1/Δt. */
export class PulseSums {
  /** D². */
  square = 0;
  /** Σ ‖p_j‖₁, the sum of the residuals' floors, and that of what p leaves over in its reduced equation. */
  magnitude = 0;
  floors = 0;
  defect = 0;
  /** The round-off of a product of l with a vector, for each unit of that vector. */
  floor = 0;
  age = 0;
  isOver = false;
  /** q^(−age). */
  private weight = 1;

  constructor(protected readonly stepper: Stepper) {}

  restart(): void {
    this.square = this.magnitude = this.floors = this.defect = this.age = 0;
    this.weight = 1;
    this.isOver = false;
  }

  /** Sets p to zero from here on, if the one residual s M p which that leaves is negligible. */
  ends(length: number, mustEnd = false): boolean {
    const { massNorm, model } = this.stepper;
    const rest = massNorm * (1 + model.normSlack) * length;
    const share = this.share(rest);
    if (!mustEnd && !(share <= NEGLIGIBLE * this.square + UNDERFLOW)) return false;
    this.square += share;
    this.defect += rest;
    return (this.isOver = true);
  }

  add(residual: number, floor: number, magnitude: number, defect: number): void {
    if (this.age++ === 0) this.floor = floor;
    this.square = ROUND_UP * this.square + this.share(residual);
    this.magnitude += magnitude;
    this.floors += 3 * floor;
    this.defect += defect;
    this.weight *= ROUND_UP * (1 + this.stepper.decay / 2);
  }

  totals(): PulseTotals {
    const { square, magnitude, floors, defect, floor } = this;
    return { square, magnitude, floors, defect, floor };
  }

  private share(residual: number): number {
    const { alpha, step } = this.stepper;
    // Dividing first keeps the square from underflow in a problem of tiny scale.
    const scaled = residual / (Math.sqrt(alpha) * Math.sqrt(step));
    return ROUND_UP * (scaled * scaled * this.weight) + UNDERFLOW;
  }
}

/** Sums over the steps since the matrices last changed, with which z has kept pace. */
export class ErrorSums {
  /** E_0, F and q^(k−1). */
  inherited = 0;
  private driven = 0;
  private faded = 0;
  private isFirst = true;
  /** The largest of z's so far. */
  private magnitude = 0;
  private length = 0;
  private defect = 0;

  constructor(private readonly stepper: Stepper) {}

  restart(inherited: number): void {
    this.inherited = inherited;
    this.driven = this.magnitude = this.length = this.defect = 0;
    this.isFirst = true;
  }

  /** Follows a step. Of z it takes ‖z‖₁, a bound of ‖z‖₂, and one of what it leaves over in its equation. */
  add(magnitude: number, length: number, defect: number): void {
    const { step, rho, decay } = this.stepper;
    const fade = ROUND_UP / (1 + decay / 2);
    this.driven = fade * this.driven + ROUND_UP * step * rho * rho + UNDERFLOW;
    this.faded = this.isFirst ? 1 : this.faded * fade + UNDERFLOW;
    this.isFirst = false;
    this.magnitude = Math.max(this.magnitude, magnitude);
    this.length = Math.max(this.length, length);
    this.defect = Math.max(this.defect, defect);
  }

  /** Of the corrected output, given a bound of pᵀ s M p and the state's ‖x‖₁. */
  bound(pulse: PulseTotals, pulseEnergy: number, stateMagnitude: number): number {
    const { driven, inherited } = this;
    const error = (2 / 3) * (Math.sqrt(driven) + Math.sqrt(driven + 1.5 * this.faded * inherited));
    const inexact =
      pulse.magnitude * this.defect +
      pulse.floors * this.magnitude +
      pulse.defect * this.length +
      pulse.floor * stateMagnitude;
    const carried = Math.sqrt((pulseEnergy + UNDERFLOW) / this.stepper.step) * Math.sqrt(inherited);
    return Math.sqrt(pulse.square) * error + carried + 2 * inexact;
  }
}
