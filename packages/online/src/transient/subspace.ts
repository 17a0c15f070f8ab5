import { UNDERFLOW } from '@ritz/expression';
import { allocateColumns, dot, norm, Workspace, type Columns } from '@ritz/linalg';
import { AffineProduct, UNIT } from '../affine-product.ts';
import type { Terms } from '../coefficients.ts';
import type { ReducedEquation } from '../reduced-model.ts';
import type { Stepper } from './stepper.ts';
import { SubspaceResidual } from './subspace-residual.ts';

/**
 * What a step leaves over may be this share of its residual, so that the bounds stay narrow. And it may
 * move x by this share of the largest change in one step, so that the error of the steps can be estimated.
 */
const SHARE_OF_RESIDUAL = 0.1;
const SHARE_OF_CHANGE = 0.03;
/** While the load stays the same, the steps between two checks are this share of its age. */
const SPACING = 1 / 8;
/** So small a share of a vector is round-off. */
const NEGLIGIBLE = 1e-13;

/**
 * Steps B x = f + s M x_last while B stays the same. Such steps visit few directions of a basis, so
 * x is Q y for a few orthonormal columns Q. Whenever a step leaves too much over in the whole basis's
 * equation, Q gains the direction that would remove it. The residual is that of Q y, so no bound
 * relies on how Q was chosen.
 */
export class Subspace {
  /** The basis's length, and a column of Q. */
  readonly direction: { size: number; coordinates: Float64Array[] };
  /** Of the last step: the weights, and those before it. */
  y: Float64Array;
  last: Float64Array;
  /** In the last step that was checked, the length of the residual tested with the whole basis. */
  defect = 0;
  /** ‖q‖₁ for each column of Q. */
  readonly magnitudes: Float64Array;
  readonly own;
  private residuals?: SubspaceResidual;
  private measured = false;
  private solvable = false;
  private canGrow = false;
  private alpha = 0;
  /** Of x in one step. It is missing until a step was taken. */
  private largestChange?: number;
  /** In steps since the load last changed. */
  private age = 0;
  private nextCheck = 0;
  private readonly workspace: Workspace;
  private readonly products: Record<'source' | 'mass' | 'operator', AffineProduct>;

  constructor(
    private readonly stepper: Stepper,
    private readonly data: ReducedEquation,
    private readonly source: Terms,
  ) {
    const { terms } = stepper;
    const { size, operator } = data;
    const direction = (this.direction = { size: 0, coordinates: [new Float64Array(size)] });
    const products = (this.products = {
      source: new AffineProduct(data.source.projection, source, UNIT),
      mass: new AffineProduct(terms.massColumns(operator.projection), terms.mass, direction),
      operator: new AffineProduct(operator.projection, terms.operator, direction, true),
    });
    this.workspace = new Workspace(Object.values(products));
    for (const product of Object.values(products)) product.bind(this.workspace);
    const square = [size, size] as const;
    // Q, s M Q and −B Q; then QᵀB Q and Qᵀs M Q; and a step, which is y = pushed + propagator · last.
    this.own = allocateColumns(
      {
        basis: square,
        mass: square,
        operator: square,
        small: [size, size, true],
        smallMass: square,
        propagator: square,
      },
      { y: size, last: size, load: size, pushed: size, rest: size, shares: size },
    );
    ({ y: this.y, last: this.last } = this.own);
    this.magnitudes = new Float64Array(size);
  }

  /** The number of directions. */
  get count(): number {
    return this.own.basis.count;
  }

  /** Of the last step, if it was measured. */
  get residual(): Pick<SubspaceResidual, 'bound' | 'floor'> {
    return this.residuals!;
  }

  /** Begins at x = 0 with no directions, for the stepper's present matrices. */
  open(measured: boolean): void {
    const { stepper, data, direction, own } = this;
    const { mass, operator } = this.products;
    const n = (direction.size = stepper.lengthOf(data));
    mass.forget();
    operator.forget();
    operator.assemble();
    this.canGrow = operator.block.factor(n, stepper.model.definite);
    for (const columns of [own.basis, own.mass, own.operator]) columns.clear(n);
    for (const columns of [own.small, own.smallMass, own.propagator]) columns.clear(0);
    for (const vector of [own.load, own.rest]) vector.fill(0);
    [this.measured, this.solvable, this.largestChange] = [measured, true, undefined];
    this.alpha = stepper.coercivity();
    if (!measured) return;
    (this.residuals ??= new SubspaceResidual(stepper, data, this.source, direction)).open();
  }

  /** Starts at a vector of the basis instead, to within `rounding()`. */
  startAt(x: Float64Array, size: number): void {
    const length = norm(x, size);
    if (!(length > UNDERFLOW)) return;
    this.own.rest.set(x.subarray(0, size));
    this.addDirection(length);
    this.y[0] = length;
  }

  /** Takes the source at its present coefficients, or none. */
  setLoad(isOn: boolean): void {
    const { source } = this.products;
    source.forget();
    if (isOn) this.apply(source, this.own.load);
    else this.own.load.fill(0);
    this.solveFor(this.own.load, this.own.pushed);
    if (this.measured) this.residuals!.setLoad(isOn);
    this.age = this.nextCheck = 0;
  }

  step(mustCheck = false): void {
    const last = this.y;
    this.y = this.last;
    this.last = last;
    this.propagate();
    if (this.age++ < this.nextCheck && !mustCheck) return;
    this.nextCheck = this.age + Math.floor(SPACING * this.age);
    const allowed = Math.min(
      this.allowedByChange(),
      this.measured ? SHARE_OF_RESIDUAL * this.residuals!.bound : Infinity,
    );
    if (!(this.findDefect() > allowed && this.grow())) return;
    this.propagate();
    if (mustCheck) this.findDefect();
  }

  /** Σ |y_j| ‖q_j‖₁, which takes the place of ‖x‖₁ in the allowances for round-off. */
  magnitude(y = this.y): number {
    const { magnitudes, count } = this;
    let sum = 0;
    for (let j = 0; j < count; j++) sum += magnitudes[j] * Math.abs(y[j]);
    return sum;
  }

  /** Q y as computed, to within `rounding()`. It lasts until the next call of a method. */
  expand(): Float64Array {
    const { basis, rest } = this.own;
    basis.multiply(this.y, rest);
    return rest.subarray(0, basis.rows);
  }

  /** In the norm of X. */
  rounding(): number {
    return (this.count + 2) * Number.EPSILON * this.magnitude();
  }

  /** Qᵀ x, for any vector of the basis. It lasts until the next call of a method. */
  project(x: Float64Array): Float64Array {
    const { basis, rest, shares } = this.own;
    for (let i = 0; i < basis.rows; i++) rest[i] = x[i];
    basis.dots(rest, shares);
    return shares;
  }

  /** xᵀ s M x, as computed. */
  energy(): number {
    const { smallMass, shares } = this.own;
    smallMass.multiply(this.y, shares);
    return dot(this.y, shares, this.count);
  }

  /** Puts a column of Q in `direction`. */
  select(j: number): void {
    this.direction.coordinates[0] = this.own.basis.column(j);
  }

  private propagate(): void {
    const { y, last, own } = this;
    own.propagator.multiply(last, y, own.pushed);
    if (this.measured) this.residuals!.measure(last, y);
  }

  private allowedByChange(): number {
    const { y, last, count, largestChange } = this;
    let squares = 0;
    for (let j = 0; j < count; j++) squares += (y[j] - last[j]) ** 2;
    // A run's first step starts at 0 and takes the initial state as a load, so it says nothing.
    this.largestChange =
      largestChange === undefined ? 0 : Math.max(largestChange, Math.sqrt(squares));
    return this.alpha * (SHARE_OF_CHANGE * this.largestChange + NEGLIGIBLE * norm(y, count));
  }

  /** Leaves the residual, tested with the whole basis, in `rest`. */
  private findDefect(): number {
    const { mass, operator, load, rest } = this.own;
    mass.multiply(this.last, rest, load);
    return (this.defect = operator.lengthOf(rest, operator.multiply(this.y, rest, rest)));
  }

  /** The weights of the Galerkin solution of B x = right. If there is none they are 0, for which the bounds hold too. */
  private solveFor(right: Float64Array, weights: Float64Array): void {
    this.own.basis.dots(right, weights);
    this.solve(weights);
  }

  private solve(weights: Float64Array): void {
    if (this.solvable) this.own.small.solve(weights);
    else weights.fill(0);
  }

  /** By B⁻¹ times what the last solve left over. */
  private grow(): boolean {
    const { basis, rest, shares } = this.own;
    const { rows } = basis;
    if (!this.canGrow || basis.count === rows) return false;
    const { result } = this.workspace;
    for (let i = 0; i < rows; i++) result[i] = rest[i];
    this.products.operator.block.solve(rows);
    for (let i = 0; i < rows; i++) rest[i] = result[i];
    const whole = norm(rest, rows);
    basis.sweep(rest, shares);
    const length = basis.sweep(rest, shares);
    if (!(length > NEGLIGIBLE * whole + UNDERFLOW)) return false;
    this.last[basis.count] = 0;
    this.addDirection(length);
    return true;
  }

  /** It is in `rest`, and has this length. */
  private addDirection(length: number): void {
    const { products } = this;
    const { basis, mass, operator, small, smallMass, propagator, load, pushed, rest } = this.own;
    const { count } = basis;
    this.magnitudes[count] = basis.push(rest, 1 / length);
    this.select(count);
    this.border(small, operator, products.operator, -1);
    this.border(smallMass, mass, products.mass, 1);
    this.solvable = small.factor();
    propagator.clear(count + 1);
    for (let j = 0; j <= count; j++) {
      propagator.push(smallMass.column(j));
      this.solve(propagator.column(j));
    }
    this.solveFor(load, pushed);
    if (this.measured) this.residuals!.addDirection();
  }

  /** Adds the newest direction's image to `images`, with a sign, and its row and column to their projection. */
  private border(projection: Columns, images: Columns, product: AffineProduct, sign: number): void {
    const { basis, rest, shares } = this.own;
    const { count } = images;
    images.dots(basis.column(count), shares);
    for (let j = 0; j < count; j++) projection.column(j)[count] = sign * shares[j];
    images.push(this.apply(product, rest), sign);
    basis.dots(rest, shares);
    projection.rows = count + 1;
    projection.push(shares);
  }

  private apply(product: AffineProduct, into: Float64Array): Float64Array {
    const { workspace } = this;
    workspace.clearResult(workspace.result.length);
    product.addTo(0, 1);
    for (let i = 0; i < this.direction.size; i++) into[i] = workspace.result[i];
    return into;
  }
}
