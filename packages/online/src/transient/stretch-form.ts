import { allocateColumns, dot, sumOfMagnitudes, Workspace } from '@ritz/linalg';
import { AffineProduct, UNIT } from '../affine-product.ts';
import type { Terms } from '../coefficients.ts';
import type { AdjointForm } from '../reduced-model.ts';
import type { Stepper } from './stepper.ts';
import { Subspace } from './subspace.ts';
import { ErrorSums, PulseSums, type PulseTotals } from './sums.ts';

/**
 * A linear output through a stretch of steps with the same matrices. It does what `Correction` does,
 * but takes the whole pulse first, so that z can stay among the directions P which the pulse visited.
 */
export class StretchForm {
  private readonly adjoint: Subspace;
  private readonly pulse: PulseSums;
  private readonly sums: ErrorSums;
  /** The pulse at each age, with a bound of pᵀ s M p where that counts. The last holds for later ages too. */
  private history: { totals: PulseTotals; energy: number }[] = [];
  private readonly workspace: Workspace;
  private readonly products: Record<'linear' | 'load' | 'lastState' | 'state', AffineProduct>;
  private readonly own;
  /** l in the state's basis, in its directions, and in P. */
  private readonly onBasis: Float64Array;
  private readonly onState: Float64Array;
  private readonly onZ: Float64Array;
  /** How many of the state's directions are accounted for, and how many steps. */
  private known = 0;
  private age = 0;
  private bounded = false;
  private solvable = false;

  constructor(
    private readonly stepper: Stepper,
    private readonly state: Subspace,
    form: AdjointForm,
    linear: Terms,
  ) {
    const { terms, model } = stepper;
    const { operatorOnAdjoint } = form;
    const [n, m] = [model.state.size, form.adjoint.size];
    this.adjoint = new Subspace(stepper, form.adjoint, linear);
    this.pulse = new PulseSums(stepper);
    this.sums = new ErrorSums(stepper);
    const products = (this.products = {
      linear: new AffineProduct(form.linearOnState, linear, UNIT),
      load: new AffineProduct(form.loadOnAdjoint, terms.load, UNIT),
      lastState: new AffineProduct(
        terms.massColumns(operatorOnAdjoint),
        terms.mass,
        state.direction,
      ),
      state: new AffineProduct(operatorOnAdjoint, terms.operator, state.direction),
    });
    this.workspace = new Workspace(Object.values(products));
    for (const product of Object.values(products)) product.bind(this.workspace);
    // The terms of z's equation, tested with P. `operator` and `state` hold −B.
    this.own = allocateColumns(
      { lastState: [m, n], state: [m, n], mass: [m, m], operator: [m, m, true] },
      { last: n, y: n, z: m, load: m, right: m },
    );
    [this.onBasis, this.onState, this.onZ] = [n, n, m].map((length) => new Float64Array(length));
  }

  /** Begins a stretch of so many steps, once the state's subspace is open. */
  open(steps: number, bounded: boolean): void {
    for (const product of Object.values(this.products)) product.forget();
    this.onBasis.set(this.apply(this.products.linear).subarray(0, this.state.direction.size));
    [this.known, this.age, this.bounded] = [0, 0, bounded];
    if (!bounded) return;
    this.sums.restart(this.stepper.energy[0]);
    this.takePulse(steps);

    const { adjoint, own } = this;
    const { count } = adjoint;
    for (const columns of [own.lastState, own.state, own.mass, own.operator]) columns.clear(count);
    const { right } = own;
    const { small, smallMass } = adjoint.own;
    for (const vector of [own.z, own.load]) vector.fill(0);
    for (let j = 0; j < count; j++) {
      for (let i = 0; i < count; i++) right[i] = smallMass.column(i)[j];
      own.mass.push(right);
      for (let i = 0; i < count; i++) right[i] = small.column(i)[j];
      own.operator.push(right, -1);
    }
    this.solvable = own.operator.factor();
  }

  /** To be called whenever the load has changed. */
  setLoad(): void {
    if (!this.bounded) return;
    this.products.load.forget();
    this.test(this.products.load, this.own.load);
  }

  addValue(value: Float64Array): void {
    const { state } = this;
    while (this.known < state.count) this.takeDirection(this.known++);
    value[0] += dot(this.onState, state.y, state.count);
  }

  /** It must follow `addValue` in every step. */
  addBound(value: Float64Array, bound: Float64Array): void {
    const { state, adjoint, sums, history } = this;
    const { z } = this.own;
    const { count } = adjoint;
    const defect = 2 * state.residual.floor + this.solve();
    sums.add(adjoint.magnitude(z), sumOfMagnitudes(z, count), defect);
    value[0] += dot(this.onZ, z, count);
    const { totals, energy } = history[Math.min(this.age++, history.length - 1)];
    bound[0] += sums.bound(totals, energy, state.magnitude());
  }

  private takePulse(steps: number): void {
    const { adjoint, pulse, sums } = this;
    adjoint.open(true);
    adjoint.setLoad(true);
    const linear = adjoint.own.load.slice();
    pulse.restart();
    this.history = [];
    do {
      if (pulse.age === 1) adjoint.setLoad(false);
      adjoint.step(true);
      const { residual } = adjoint;
      const magnitude = adjoint.magnitude();
      pulse.add(residual.bound, residual.floor, magnitude, adjoint.defect);
      const energy =
        sums.inherited > 0 ? Math.abs(adjoint.energy()) + magnitude * residual.floor : 0;
      this.history.push({ totals: pulse.totals(), energy });
    } while (pulse.age < steps && !pulse.ends(sumOfMagnitudes(adjoint.y, adjoint.count)));
    if (pulse.isOver) this.history.push({ totals: pulse.totals(), energy: 0 });
    this.onZ.set(adjoint.project(linear).subarray(0, adjoint.count));
  }

  private takeDirection(j: number): void {
    const { state, products, own } = this;
    state.select(j);
    this.onState[j] = dot(this.onBasis, state.direction.coordinates[0], state.direction.size);
    if (!this.bounded) return;
    own.lastState.push(this.test(products.lastState, own.right));
    own.state.push(this.test(products.state, own.right), -1);
  }

  /** Gives the length of what z leaves over in its own equation. */
  private solve(): number {
    const { lastState, state, mass, operator, last, y, z, load, right } = this.own;
    for (let j = 0; j < state.count; j++) {
      last[j] = this.state.last[j];
      y[j] = this.state.y[j];
    }
    lastState.multiply(last, right, load);
    state.multiply(y, right, right);
    mass.multiply(z, right, right);
    for (let j = 0; j < operator.count; j++) z[j] = this.solvable ? -right[j] : 0;
    if (this.solvable) operator.solve(z);
    return operator.lengthOf(right, operator.multiply(z, right, right));
  }

  /** Tests a product in the adjoint's basis with P. */
  private test(product: AffineProduct, into: Float64Array): Float64Array {
    const { adjoint } = this;
    const shares = adjoint.project(this.apply(product));
    for (let j = 0; j < adjoint.count; j++) into[j] = shares[j];
    return into;
  }

  private apply(product: AffineProduct): Float64Array {
    const { workspace } = this;
    workspace.clearResult(workspace.result.length);
    product.addTo(0, 1);
    return workspace.result;
  }
}
