import type { Terms } from '../coefficients.ts';
import { Equation } from '../equation.ts';
import type { AdjointForm } from '../reduced-model.ts';
import { Kept, NOTHING, type Stepper } from './stepper.ts';
import { PulseSums } from './sums.ts';

/** The reduced adjoint's response to a pulse of an output's l, while the matrices stay as they are. */
export class Pulse extends PulseSums {
  readonly equation: Equation;
  private readonly last: Kept;
  private readonly strength = { size: 1, coordinates: [Float64Array.of(1)] };

  constructor(stepper: Stepper, { adjoint }: AdjointForm, linear: Terms) {
    super(stepper);
    const { terms, model } = stepper;
    this.last = new Kept(adjoint.size);
    this.equation = new Equation(
      { ...adjoint, coupling: terms.massPart(adjoint.operator) },
      {
        source: linear,
        weight: this.strength,
        operator: terms.operator,
        coupling: { terms: terms.mass, x: this.last },
      },
      model,
    );
  }

  /** Goes to the response's end, or cuts it off there, so that the sums hold for every step. */
  whole(mostSteps: number): this {
    while (!this.isOver) this.advance(this.age >= mostSteps);
    return this;
  }

  advance(mustEnd = false): void {
    const { equation, age } = this;
    if (this.isOver || (age > 0 && this.ends(equation.norm(), mustEnd))) return;
    this.strength.coordinates[0][0] = Number(age === 0);
    this.last.take(age === 0 ? NOTHING : equation);
    equation.solve(this.stepper.size, 1, age > 0);
    this.add(equation.residual[0], equation.floor[0], equation.magnitude[0], equation.defect());
  }
}
