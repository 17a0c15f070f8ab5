import { UNDERFLOW } from '@ritz/expression';
import type { Terms } from '../coefficients.ts';
import { Equation } from '../equation.ts';
import type { AdjointForm } from '../reduced-model.ts';
import { Kept, NOTHING, ROUND_UP, type Stepper } from './stepper.ts';

/** The response ends once all that is left of it would add this share to D². */
const NEGLIGIBLE = 1e-4;

/** The reduced adjoint's response to a pulse of an output's l, while the matrices stay as they are. */
export class Pulse {
  readonly equation: Equation;
  /** D² so far. */
  square = 0;
  /** Σ ‖p_j‖₁ and the sum of the reduced residuals' bounds, for the allowance of round-off. */
  magnitude = 0;
  defect = 0;
  /** The round-off of a product of l with a vector, for each unit of that vector. */
  floor = 0;
  isOver = false;
  private age = 0;
  private readonly last: Kept;
  private readonly weight = { size: 1, coordinates: [Float64Array.of(1)] };

  constructor(
    private readonly stepper: Stepper,
    { adjoint }: AdjointForm,
    linear: Terms,
  ) {
    const { terms, model } = stepper;
    const { weight } = this;
    this.last = new Kept(adjoint.size);
    this.equation = new Equation(
      { ...adjoint, coupling: terms.massPart(adjoint.operator) },
      {
        source: linear,
        weight,
        operator: terms.operator,
        coupling: { terms: terms.mass, x: this.last },
      },
      model,
    );
  }

  restart(): void {
    this.square = this.magnitude = this.defect = this.age = 0;
    this.isOver = false;
  }

  /** Goes to the response's end, or cuts it off there, so that the sums hold for every step. */
  whole(mostSteps: number): this {
    while (!this.isOver) this.advance(this.age >= mostSteps);
    return this;
  }

  /** Here p and its residual lack the factor 1/Δt of the pulse. */
  advance(mustEnd = false): void {
    if (this.isOver) return;
    const { equation, stepper, age } = this;
    const { alpha, step, decay, massNorm, model } = stepper;
    const share = (residual: number): number =>
      (ROUND_UP * residual ** 2 * (1 + decay / 2) ** age) / (alpha * step) + UNDERFLOW;
    // Setting p to zero from here on leaves one last residual, s M p.
    const rest = age === 0 ? Infinity : massNorm * (1 + model.normSlack) * equation.norm();
    if (mustEnd || share(rest) <= NEGLIGIBLE * this.square + UNDERFLOW) {
      this.square += share(rest);
      this.defect += rest;
      this.isOver = true;
      return;
    }
    this.weight.coordinates[0][0] = Number(age === 0);
    this.last.take(age === 0 ? NOTHING : equation);
    equation.solve(stepper.size, 1, age > 0);
    if (age === 0) this.floor = equation.floor[0];
    this.square = ROUND_UP * this.square + share(equation.residual[0]);
    this.magnitude += equation.magnitude[0];
    this.defect += 3 * equation.floor[0] + equation.defect();
    this.age++;
  }
}
