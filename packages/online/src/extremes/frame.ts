import { UNDERFLOW } from '@ritz/expression';
import { allocateColumns, norm, type Columns } from '@ritz/linalg';
import type { VectorJet } from '../affine-product.ts';
import type { CoefficientTable, Terms } from '../coefficients.ts';
import { MOST_CHILDREN, type StoredExtreme } from './data.ts';

/** A state in the coordinates that an extreme's rows apply to, and its products with those rows. */
export class Frame {
  /** For each derivative: the bound of the state's error, and the factor of a reading's size in its round-off. */
  readonly error: Float64Array;
  readonly doubt: Float64Array;
  /** The state's error changes the quantity at no site by more than this. */
  cap = Infinity;
  /** For each derivative, the products that were last asked for. */
  readonly readings: Float64Array[] = [];
  readonly radii: Float64Array[] = [];
  private readonly coordinates: Float64Array[] = [];
  private readonly magnitudes: Float64Array[] = [];
  private readonly given: Terms;
  private readonly length: number;
  private readonly own: Record<'rows' | 'rotation' | 'states' | 'products', Columns> & {
    scratch: Float64Array;
  };

  constructor(
    private readonly data: StoredExtreme,
    private readonly table: CoefficientTable,
  ) {
    const { frame, groups } = data;
    const length = (this.length = Math.sqrt(frame.rotation.length));
    const jets = table.derivatives.splits.length;
    const sum = (of: (group: (typeof groups)[number]) => number): number =>
      groups.reduce((total, group) => total + of(group), 0);
    const widest = groups.reduce((most, { sizes }) => Math.max(most, sizes.length), 0);
    this.given = table.add({ coefficients: frame.given });
    this.own = allocateColumns(
      {
        rows: [length, sum((own) => own.sites.weights.length + 2 * own.clusters.weights.length)],
        rotation: [length, length],
        states: [length, 2 * jets],
        products: [MOST_CHILDREN * widest, 2 * jets],
      },
      { scratch: length },
    );
    for (const columns of [this.own.rows, this.own.rotation]) columns.clear(length);
    this.own.rotation.append(frame.rotation, length);
    [this.error, this.doubt] = [table.derivatives.jet(), table.derivatives.jet()];
  }

  /** Keeps some rows, and gives the number of the first. */
  store(rows: Float64Array, count: number): number {
    return this.own.rows.append(rows, count);
  }

  /** Takes a state's first `count` derivatives. The table has been evaluated at its point. */
  set(state: VectorJet, error: ArrayLike<number>, count: number, cap = Infinity): void {
    this.cap = cap;
    const { given, length, coordinates, magnitudes } = this;
    const { scratch, rotation, states, products } = this.own;
    const { values, errors } = this.table;
    for (let d = coordinates.length; d < count; d++) {
      [coordinates[d], magnitudes[d]] = [states.column(2 * d), states.column(2 * d + 1)];
      [this.readings[d], this.radii[d]] = [products.column(2 * d), products.column(2 * d + 1)];
    }
    for (let d = 0; d < count; d++) {
      let doubt = UNDERFLOW;
      let i = 0;
      for (let at = given.start(d); i < given.count; i++, at++) {
        scratch[i] = values[at];
        doubt += errors[at];
      }
      const x = state.coordinates[d];
      for (let j = 0; j < state.size; j++) scratch[i++] = x[j];
      while (i < length) scratch[i++] = 0;
      const [turned, magnitude] = [coordinates[d], magnitudes[d]];
      rotation.dots(scratch, turned);
      for (let j = 0; j < length; j++) magnitude[j] = Math.abs(turned[j]);
      this.doubt[d] = doubt + this.data.frame.rounding * norm(scratch, length);
      this.error[d] = error[d];
    }
  }

  /** Fills derivative d's `readings` from some rows, and its `radii` from as many at `firstRadius`. */
  read(d: number, first: number, count: number, firstRadius = -1): void {
    const { rows } = this.own;
    rows.dots(this.coordinates[d], this.readings[d], first, count);
    if (firstRadius >= 0) rows.dots(this.magnitudes[d], this.radii[d], firstRadius, count);
  }
}
