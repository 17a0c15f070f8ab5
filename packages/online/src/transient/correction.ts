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
import { Kept, NOTHING, type Stepper } from './stepper.ts';
import { ErrorSums } from './sums.ts';

/**
 * Makes a linear output of second order in time. z solves the error's equation in the adjoint's basis,
 * and starts afresh whenever the matrices change. docs/contributing/time.md derives the bound.
 */
export class Correction {
  /** lᵀW z, and the bound of the output once that is added. */
  value = 0;
  bound = 0;
  private readonly pulse: Pulse;
  private readonly sums: ErrorSums;
  private readonly z: Kept;
  private readonly lastZ: Kept;
  private readonly workspace: Workspace;
  private readonly products: Record<
    'onZ' | 'lastZ' | 'load' | 'state' | 'lastState' | 'linear' | 'pulse',
    AffineProduct
  >;
  private readonly rightSide: Float64Array;
  private solvable = false;

  constructor(
    private readonly stepper: Stepper,
    form: AdjointForm,
    linear: Terms,
  ) {
    const { terms, equation, last } = stepper;
    const { size, operator, source } = form.adjoint;
    this.pulse = new Pulse(stepper, form, linear);
    this.sums = new ErrorSums(stepper);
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
    const { stepper, pulse, sums, z } = this;
    const { kept, equation } = stepper;
    if (!kept) {
      pulse.restart();
      sums.restart(stepper.energyBefore);
    }
    pulse.advance();
    const defect = 2 * equation.floor[0] + this.solve();
    const magnitude = sumOfMagnitudes(z.coordinates[0], z.size);
    sums.add(magnitude, magnitude, defect);
    this.value = this.pairing(this.products.linear, z.coordinates[0]);
    this.bound = sums.bound(pulse, this.pulseEnergy(), equation.magnitude[0]);
  }

  /** A bound of pᵀ s M p, where it counts. */
  private pulseEnergy(): number {
    const { pulse, sums, products } = this;
    if (sums.inherited === 0 || pulse.isOver) return 0;
    const { coordinates, magnitude, floor } = pulse.equation;
    return Math.abs(this.pairing(products.pulse, coordinates[0])) + magnitude[0] * floor[0];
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
