import {
  addScaled,
  analyzeIndefinite,
  diagonal,
  diagonalMatrix,
  dot,
  fromTriplets,
  type Ldl,
  multiply,
  norm,
  rowIndices,
  transpose,
  type SparseMatrix,
} from '@ritz/linalg';
import type { InnerProduct } from '../full/inner-product.ts';
import { newLdl } from '../full/memory.ts';
import type { PreparedSystem } from '../prepare/prepared-system.ts';
import type { Image } from '../reduction/dual-norm.ts';
import { eigenRange, metricOf, randomVector, type Form, type Metric } from './eigen-range.ts';
import { magnitudeOf, scaledMatrix, unitOf } from './parts.ts';
import { Unproved } from './unproved.ts';

/** The solve's measured error counts this many times, and may then be at most this share. */
const [SAFETY, MOST_SLACK] = [100, 0.01];
const SINGULAR =
  'the pressure is not determined at the centre of the box, or only within round-off';

/** A flow's blocks at the centre of the box. */
export interface Centre {
  /** A_c, B_c and D, which is C_c made definite. */
  readonly viscous: InnerProduct;
  readonly coupling: SparseMatrix;
  readonly stabilisation?: InnerProduct;
  /** X's block for the pressure. In an `enclosed` flow its kernel is the constant. */
  readonly mass: InnerProduct;
  readonly enclosed: boolean;
}

/** S_c = B_c A_c⁻¹ B_cᵀ + D. It is dense, so it is inverted by solving with [[A_c, B_cᵀ], [B_c, −D]]. */
export class SchurComplement implements Metric {
  slack = 0;
  /** The length of an image. */
  readonly rows: number;
  private readonly ldl: Ldl;
  private readonly transposed: SparseMatrix;
  private readonly unit: number;
  /** X times the constant, over the constant's squared norm. */
  private readonly level?: Float64Array;
  private readonly magnitudes: Map<SparseMatrix, SparseMatrix>;

  constructor(
    system: PreparedSystem,
    private readonly centre: Centre,
  ) {
    const { viscous, coupling, stabilisation, mass, enclosed } = centre;
    this.rows = coupling.columns + (stabilisation ? coupling.rows : 0);
    this.transposed = transpose(coupling);
    const pin = diagonalMatrix(new Float64Array(coupling.rows));
    if (enclosed) {
      const image = multiply(mass.matrix, new Float64Array(coupling.rows).fill(1));
      const total = image.reduce((sum, entry) => sum + entry, 0);
      this.level = image.map((entry) => entry / total);
      pin.values[0] = diagonal(mass.matrix)[0];
    }
    const corner = stabilisation?.matrix ?? pin;
    this.unit = unitOf(system, viscous.matrix, coupling, corner);
    this.magnitudes = new Map(
      [viscous.matrix, coupling, corner].map((matrix) => [matrix, magnitudeOf(matrix)]),
    );
    const whole = saddleMatrix(viscous.matrix, coupling, scaledMatrix(-1, corner));
    this.ldl = newLdl(analyzeIndefinite(whole));
    if (!this.ldl.factor(whole.values)) throw new Unproved(SINGULAR, true);
    // Were the factor exact, S_c's eigenvalues in it would all be 1.
    const { lower, upper } = eigenRange(
      this,
      this.form(coupling, 1),
      (range) => Math.max(range.upper - range.largest, range.least - range.lower) < 1e-6,
    );
    this.slack = SAFETY * Math.max(upper - 1, 1 - lower) + viscous.slack;
    if (!(this.slack <= MOST_SLACK)) throw new Unproved(SINGULAR, true);
  }

  start(random: () => number): Float64Array {
    const { viscous, coupling, stabilisation } = this.centre;
    const z = randomVector(coupling.columns, random);
    viscous.factor.solveUpper(z);
    const s = multiply(coupling, z);
    return stabilisation ? addScaled(s, 1, metricOf(stabilisation).start(random)) : s;
  }

  solve(s: Float64Array): Float64Array {
    return this.lift([this.balance(s)])[0].pressure.slice();
  }

  /** The symmetric part of B A_c⁻¹ B_cᵀ, plus `weight` times D. */
  form(b: SparseMatrix, weight: number): Form {
    const { viscous, coupling, stabilisation } = this.centre;
    const transposed = transpose(b);
    return (q) => {
      const both = new Float64Array(2 * b.columns);
      const [central, own] = [both.subarray(0, b.columns), both.subarray(b.columns)];
      multiply(this.transposed, q, central);
      multiply(transposed, q, own);
      viscous.factor.solve(both, 2);
      const s = addScaled(multiply(b, central), 1, multiply(coupling, own)).map((sum) => sum / 2);
      return stabilisation ? addScaled(s, weight, multiply(stabilisation.matrix, q)) : s;
    };
  }

  /**
   * For each residual r, a vector whose length is r's dual norm. If r = B_c w + D q + d for any w and q,
   * that norm is at most that of (w, q) in A_c and D, plus d's. So no bound relies on the solve.
   * The vector is multiplied by `factor`, which must leave the dual norm no larger than X's.
   */
  images(residuals: readonly Float64Array[], factor: number): Image[] {
    const { viscous, coupling, stabilisation, mass } = this.centre;
    const { unit } = this;
    const lifted = this.lift(residuals.map((r) => this.balance(r.slice())));
    return lifted.map(({ velocity, pressure }, k) => {
      const defect = residuals[k].slice();
      const sizes = defect.map(Math.abs);
      const vector = new Float64Array(this.rows);
      let error = 0;
      const add = (x: Float64Array, matrix: SparseMatrix, gram: InnerProduct, at: number): void => {
        const size = x.map(Math.abs);
        addScaled(defect, -1, multiply(matrix, x));
        addScaled(sizes, 1, multiply(this.magnitudes.get(matrix)!, size));
        const image = multiply(gram.matrix, x, vector.subarray(at, at + x.length));
        gram.represent(image, 1);
        const rounded = multiply(this.magnitudes.get(gram.matrix)!, size);
        error += unit * gram.dualNormOfMagnitude(rounded) + gram.solveError * norm(image);
      };
      add(velocity, coupling, viscous, 0);
      if (stabilisation) add(pressure, stabilisation.matrix, stabilisation, velocity.length);
      const scale = factor * (1 + viscous.slack + (stabilisation?.slack ?? 0));
      for (let i = 0; i < vector.length; i++) vector[i] *= scale;
      const left = mass.dualNorm(defect) + unit * mass.dualNormOfMagnitude(sizes);
      return { vector, error: scale * error + left };
    });
  }

  /** The centre's flow for a force and a source, as a velocity and a pressure. */
  solveFlow([force, source]: readonly Float64Array[]): Float64Array[] {
    const [{ velocity, pressure }] = this.lift([this.balance(source.slice())], force);
    return [velocity, pressure.map((entry) => -entry)];
  }

  /** For each s, the pressure q = S_c⁻¹ s and the velocity A_c⁻¹ B_cᵀ q. The first may have a force too. */
  private lift(
    sources: readonly Float64Array[],
    force?: Float64Array,
  ): { velocity: Float64Array; pressure: Float64Array }[] {
    const { rows, columns } = this.centre.coupling;
    const size = rows + columns;
    const block = new Float64Array(sources.length * size);
    sources.forEach((s, k) => block.set(s, k * size + columns));
    if (force) block.set(force);
    this.ldl.solve(block, sources.length);
    return sources.map((_, k) => {
      const pressure = block.subarray(k * size + columns, (k + 1) * size);
      const mean = this.level ? dot(this.level, pressure) : 0;
      for (let i = 0; i < rows; i++) pressure[i] = mean - pressure[i];
      return { velocity: block.subarray(k * size, k * size + columns), pressure };
    });
  }

  /** Takes out of s what only an enclosed flow's constant would see. */
  private balance(s: Float64Array): Float64Array {
    const { level } = this;
    return level ? addScaled(s, -s.reduce((sum, entry) => sum + entry, 0), level) : s;
  }
}

function saddleMatrix(a: SparseMatrix, b: SparseMatrix, corner: SparseMatrix): SparseMatrix {
  const blocks = [a, transpose(b), b, corner];
  const count = blocks.reduce((sum, { values }) => sum + values.length, 0);
  const [rows, columns] = [0, 1].map(() => new Int32Array(count));
  const values = new Float64Array(count);
  let start = 0;
  blocks.forEach((block, place) => {
    rowIndices(block).forEach((i, k) => {
      rows[start + k] = i + a.rows * (place >> 1);
      columns[start + k] = block.column[k] + a.rows * (place & 1);
    });
    values.set(block.values, start);
    start += block.values.length;
  });
  return fromTriplets(a.rows + b.rows, a.rows + b.rows, rows, columns, values);
}
