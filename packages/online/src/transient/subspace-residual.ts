import { UNDERFLOW } from '@ritz/expression';
import { allocateColumns, Workspace } from '@ritz/linalg';
import { AffineProduct, UNIT, type VectorJet } from '../affine-product.ts';
import type { Terms } from '../coefficients.ts';
import type { ReducedEquation } from '../reduced-model.ts';
import { ColumnFloors } from './column-floors.ts';
import type { Stepper } from './stepper.ts';

/**
 * The dual norm of a step's residual f + s M x_last − B x, for x in the span of a few directions. Each
 * gives the residual two long columns, which a QR factorization shortens as they come. The first rows,
 * which the load reaches, stay as they are, so the load may change.
 */
export class SubspaceResidual {
  /** After `measure`: an upper bound, and the part of it that is round-off. */
  bound = 0;
  floor = 0;
  private readonly workspace: Workspace;
  private readonly products: Record<'source' | 'mass' | 'operator', AffineProduct>;
  private readonly floors: Record<'source' | 'mass' | 'operator', ColumnFloors>;
  private readonly own;
  /** For each direction, its floors as x_last and as x, and then what the QR may have lost of each. */
  private readonly allowances: Float64Array;
  private readonly top: number;
  /** The workspace's result, past those first rows. */
  private readonly below: Float64Array;
  private readonly slack: number;
  private loadFloor = 0;

  /** `direction` holds each new direction in turn. */
  constructor(
    { terms, model }: Stepper,
    data: ReducedEquation,
    source: Terms,
    private readonly direction: VectorJet,
  ) {
    const { size, operator } = data;
    const mass = terms.massPart(operator);
    const products = (this.products = {
      source: new AffineProduct(data.source.factor, source, UNIT),
      mass: new AffineProduct(mass.factor, terms.mass, direction),
      operator: new AffineProduct(operator.factor, terms.operator, direction),
    });
    this.workspace = new Workspace(Object.values(products));
    for (const product of Object.values(products)) product.bind(this.workspace);
    // An entry is summed over the terms, two bases and three sets of directions, losing ε/2 each time.
    const longest = Math.max(
      ...[model.state, ...model.outputs.flatMap(({ form }) => form?.adjoint ?? [])].map(
        (own) => own.size,
      ),
    );
    const rounding = Number.EPSILON * (8 + source.count + terms.operator.count + 3 * longest);
    this.floors = {
      source: new ColumnFloors(data.source, source, 1, rounding),
      mass: new ColumnFloors(mass, terms.mass, size, rounding),
      operator: new ColumnFloors(operator, terms.operator, size, rounding),
    };
    this.top = data.source.factor.heights.reduce((a, b) => Math.max(a, b), 0);
    this.below = this.workspace.result.subarray(this.top);
    const [long, short] = [this.workspace.result.length, this.top + 2 * size];
    this.own = allocateColumns(
      { axes: [long, 2 * size], mass: [short, size], operator: [short, size] },
      { long, shares: 2 * size, short, load: short, last: size, y: size },
    );
    this.allowances = new Float64Array(4 * size);
    this.slack = 1 + model.normSlack;
  }

  /** Begins with no directions, at the matrices' present coefficients. */
  open(): void {
    const { products, floors, own, top } = this;
    for (const name of ['mass', 'operator'] as const) {
      products[name].forget();
      floors[name].measure(this.direction.size);
      own[name].clear(top);
    }
    own.axes.clear(Math.max(products.mass.height(), products.operator.height(), top) - top);
    own.long.fill(0);
  }

  /** Takes the source at its present coefficients, or none. */
  setLoad(isOn: boolean): void {
    const { workspace, top } = this;
    const { source } = this.products;
    workspace.clearResult(source.height());
    source.forget();
    if (isOn) source.addTo(0, 1);
    for (let i = 0; i < top; i++) this.own.load[i] = workspace.result[i];
    this.loadFloor = isOn ? this.floors.source.measure(1)[0] : 0;
  }

  addDirection(): void {
    const { mass, operator } = this.own;
    this.addColumn('mass', 1);
    this.addColumn('operator', -1);
    mass.rows = operator.rows;
  }

  /** For the directions' weights in the last step and in this one. */
  measure(lastWeights: Float64Array, weights: Float64Array): void {
    const { mass, operator, last, y, load, short } = this.own;
    const { allowances, slack } = this;
    let [floor, lost] = [this.loadFloor, 0];
    for (let j = 0; j < mass.count; j++) {
      const before = Math.abs((last[j] = lastWeights[j]));
      const now = Math.abs((y[j] = weights[j]));
      floor += before * allowances[4 * j] + now * allowances[4 * j + 1];
      lost += before * allowances[4 * j + 2] + now * allowances[4 * j + 3];
    }
    mass.multiply(last, short, load);
    const length = operator.lengthOf(short, operator.multiply(y, short, short));
    this.floor = slack * floor;
    this.bound = slack * (length + floor + lost);
  }

  private addColumn(name: 'mass' | 'operator', sign: number): void {
    const { workspace, top, allowances, direction } = this;
    const { result } = workspace;
    const { axes, long, shares, short } = this.own;
    const columns = this.own[name];
    result.fill(0);
    this.products[name].addTo(0, sign);
    long.set(this.below);
    const left = (shares[axes.count] = axes.sweep(long, shares));
    const { count } = axes;
    // What is too short to be divided by is within the floor's allowance for underflow.
    if (left > UNDERFLOW) axes.push(long, 1 / left);
    for (let i = 0; i < top; i++) short[i] = result[i];
    let whole = 0;
    for (let i = 0; i <= count; i++) whole += Math.abs((short[top + i] = shares[i]));

    const at = 4 * columns.count + Number(name === 'operator');
    const { floors } = this.floors[name];
    const [x] = direction.coordinates;
    let floor = 2 * UNDERFLOW;
    for (let i = 0; i < direction.size; i++) floor += Math.abs(x[i]) * floors[i];
    allowances[at] = floor;
    // A sweep is a series of reflections (Björck and Paige), so the axes need not stay orthogonal.
    allowances[at + 2] = (count + 1) * (axes.rows + 20) * Number.EPSILON * whole;
    columns.rows = top + axes.count;
    columns.push(short);
  }
}
