import { UNDERFLOW } from '@ritz/expression';
import {
  dot,
  norm,
  packColumns,
  sumOfMagnitudes,
  unpackColumns,
  Workspace,
  type PackedColumns,
} from '@ritz/linalg';
import { AffineProduct, UNIT } from '../affine-product.ts';
import type { Terms } from '../coefficients.ts';
import type { AdjointForm } from '../reduced-model.ts';
import { Pulse } from './pulse.ts';
import { Kept, NOTHING, ROUND_UP, type Stepper } from './stepper.ts';

/**
 * Makes a linear output of second order in time. z solves the error's equation in the adjoint's basis,
 * and starts afresh whenever the matrices change. docs/contributing/time.md derives the bound.
 */
export class Correction {
  /** lᵀW z, and the bound of the output once that is added. */
  value = 0;
  bound = 0;
  private readonly pulse: Pulse;
  private readonly z: Kept;
  private readonly lastZ: Kept;
  private readonly workspace: Workspace;
  private readonly products: Record<
    'onZ' | 'lastZ' | 'load' | 'state' | 'lastState' | 'linear' | 'pulse',
    AffineProduct
  >;
  private readonly rightSide: Float64Array;
  private solvable = false;
  /** F, E_0, q^(k−1), and the largest ‖z‖₁ and residual of z's equation so far. */
  private past = { driven: 0, inherited: 0, faded: 1, magnitude: 0, defect: 0 };

  constructor(
    private readonly stepper: Stepper,
    form: AdjointForm,
    linear: Terms,
  ) {
    const { terms, equation, last } = stepper;
    const { size, operator, source } = form.adjoint;
    this.pulse = new Pulse(stepper, form, linear);
    [this.z, this.lastZ] = [new Kept(size), new Kept(size)];
    this.z.take(NOTHING);
    this.rightSide = new Float64Array(size);
    const square = transposed(operator.projection, terms.operator.count);
    const mass = terms.massColumns(square);
    this.products = {
      onZ: new AffineProduct(square, terms.operator, this.z, true),
      lastZ: new AffineProduct(mass, terms.mass, this.lastZ),
      load: new AffineProduct(form.loadOnAdjoint, terms.load, UNIT),
      state: new AffineProduct(form.operatorOnAdjoint, terms.operator, equation),
      lastState: new AffineProduct(terms.massColumns(form.operatorOnAdjoint), terms.mass, last),
      linear: new AffineProduct(source.projection, linear, UNIT),
      pulse: new AffineProduct(mass, terms.mass, this.pulse.equation),
    };
    this.workspace = new Workspace(Object.values(this.products));
    for (const product of Object.values(this.products)) product.bind(this.workspace);
  }

  /** Follows the stepper's last step. */
  advance(): void {
    const { stepper, pulse, z } = this;
    const { kept, step, rho, decay, equation } = stepper;
    if (!kept) {
      pulse.restart();
      this.past = { driven: 0, inherited: stepper.energyBefore, faded: 1, magnitude: 0, defect: 0 };
    }
    pulse.advance();
    const defect = this.solve();
    this.value = this.pairing(this.products.linear, z.coordinates[0]);

    const { past } = this;
    const fade = ROUND_UP / (1 + decay / 2);
    past.driven = fade * past.driven + ROUND_UP * step * rho * rho + UNDERFLOW;
    if (kept) past.faded *= fade;
    past.magnitude = Math.max(past.magnitude, sumOfMagnitudes(z.coordinates[0], z.size));
    past.defect = Math.max(past.defect, 2 * equation.floor[0] + defect);
    const error =
      (2 / 3) *
      (Math.sqrt(past.driven) + Math.sqrt(past.driven + 1.5 * past.faded * past.inherited));
    const roundOff =
      pulse.magnitude * past.defect +
      pulse.defect * past.magnitude +
      pulse.floor * equation.magnitude[0];
    this.bound = Math.sqrt(pulse.square) * error + this.inheritedShare() + 2 * roundOff;
  }

  /** ‖p‖_M √E_0. */
  private inheritedShare(): number {
    const { pulse, past, stepper } = this;
    if (past.inherited === 0 || pulse.isOver) return 0;
    const { coordinates, magnitude, floor } = pulse.equation;
    const square =
      Math.abs(this.pairing(this.products.pulse, coordinates[0])) + magnitude[0] * floor[0];
    return Math.sqrt((square + UNDERFLOW) / stepper.step) * Math.sqrt(past.inherited);
  }

  /** Gives the length of what z leaves over in its own equation. */
  private solve(): number {
    const { products, workspace, z, rightSide, stepper } = this;
    const { onZ, lastZ, load, state, lastState } = products;
    const { kept } = stepper;
    const { size } = this.pulse.equation;
    const { result } = workspace;
    this.lastZ.take(kept ? z : NOTHING);
    z.size = size;
    for (const product of Object.values(products)) product.forget(kept && product !== load);
    onZ.assemble();
    if (!kept) this.solvable = onZ.block.factor(size, stepper.model.definite);
    workspace.clearResult(result.length);
    for (const product of [lastZ, load, lastState]) product.addTo(0, 1);
    state.addTo(0, -1);
    for (let i = 0; i < size; i++) rightSide[i] = result[i];
    if (this.solvable) onZ.block.solve(size);
    for (let i = 0; i < size; i++) {
      z.coordinates[0][i] = this.solvable ? result[i] : 0;
      result[i] = rightSide[i];
    }
    onZ.addTo(0, -1);
    return norm(result, size);
  }

  private pairing(product: AffineProduct, vector: Float64Array): number {
    this.workspace.clearResult(this.z.size);
    product.addTo(0, 1);
    return dot(vector, this.workspace.result, this.z.size);
  }
}

/** The same sum of square terms, each transposed. */
export function transposed(columns: PackedColumns, terms: number): PackedColumns {
  const all = unpackColumns(columns);
  return packColumns(
    all.map((column, k) =>
      column.map((_, i) => all[i * terms + (k % terms)][Math.floor(k / terms)]),
    ),
  );
}
