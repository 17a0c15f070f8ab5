import { InputError } from '@ritz/errors';
import { boxCentre, UNDERFLOW } from '@ritz/expression';
import {
  addScaled,
  boundLargestEigenvalue,
  diagonal,
  factorRowLengths,
  kernelProducts,
  Lanczos,
  magnitudesOf,
  multiply,
  multiplyCompensated,
  norm,
  resident,
  dot,
  divideBy,
  largestMagnitude,
  type Cholesky,
  type SparseMatrix,
} from '@ritz/linalg';
import type { PreparedSystem } from '../prepare/prepared-system.ts';
import { factorError } from './definiteness.ts';
import type { Factorizer } from './factorizer.ts';
import { notCoercive } from './refusals.ts';

/** Past this, round-off could change a norm by a tenth. */
const MOST_SLACK = 0.1;
/** Where round-off would take more of a norm than this share, sums of products are compensated. */
const COMPENSATED_ABOVE = 1e-6;
/** Two stages' stability constants multiply, and magnify round-off that much more. */
const STAGED_ABOVE = 1e-8;
/** Those of a compensated product and of a compensated product with it, with as many to spare. */
const COMPENSATED_ROUNDINGS = 8;
/** A term's round-off gets an eigenproblem of its own if that may lower its norm this many times. */
const WORTHWHILE_GAIN = 32;
/** With its diagonal within these, nothing that underflows in X's factorization matters. */
const DIAGONAL_RANGE = [1e-250, 1e250];
/** Stands for underflow in a vector's entry. It keeps allowances clear of the slow subnormal numbers. */
const LEAST_MAGNITUDE = 2 ** -900;

/**
 * How round-off of the size of a magnitude matrix M looks in X:
 * |w|ᵀ M |v| ≤ ‖roots ∘ w‖ ‖roots ∘ v‖, and ‖roots ∘ v‖² ≤ norm · vᵀXv.
 */
export interface RoundOffScale {
  readonly roots: Float64Array;
  readonly norm: number;
}

/** The inner product X = G Gᵀ, in which all norms are taken. A dual norm is ‖G⁻¹ r‖. */
export class InnerProduct {
  readonly matrix: SparseMatrix;
  readonly factor: Cholesky;
  readonly lanczos: Lanczos;
  /** X's own. Its norm is about the condition number of X with the diagonal scaled to 1. */
  readonly scale: RoundOffScale;
  /** The share by which a norm taken through the computed G may be off. */
  readonly slack: number;
  /** The share of a vector from `represent` that may be round-off. */
  readonly solveError: number;
  readonly diagonalRoots: Float64Array;
  /** If products with X and with a basis are compensated, what takes the place of the system's `unit` for them. */
  readonly compensatedUnit?: number;

  private readonly scratch: Float64Array;
  /** The dual norm of what any vector may lose to underflow, before and after G⁻¹. */
  private readonly underflow: number;
  /** The kernel at unit length, and its image under Gᵀ. */
  private readonly kernel: { vector: Float64Array; image: Float64Array }[];

  /** Residuals are not tested with the `kernel`, whose vectors are orthogonal to each other. */
  constructor(
    system: PreparedSystem,
    factorizer: Factorizer,
    kernel: readonly Float64Array[] = [],
    { mayCompensate = false } = {},
  ) {
    const refuse = (): InputError =>
      system.innerProductGiven
        ? new InputError(
            'system.innerProduct is not positive definite, or is nearly singular; give one that is definite, or leave it out',
          )
        : system.blocks
          ? new InputError(
              'the operator’s velocity block is not positive definite, or a pressure is coupled to no velocity; check the sign convention, the boundary conditions and the list of pressures',
            )
          : notCoercive(system, factorizer, boxCentre(system.parameters));
    const matrix = (this.matrix = resident(system.innerProduct));
    checkRange(system);
    this.factor = factorizer.newCholesky();
    if (!this.factor.factor(factorizer.combine([[1, matrix]]).values)) throw refuse();
    this.scratch = new Float64Array(matrix.rows);
    this.lanczos = new Lanczos(matrix.rows);
    this.diagonalRoots = diagonal(matrix).map(Math.sqrt);
    const roots = this.rowWeights(magnitudesOf(matrix)).map(Math.sqrt);
    const condition = this.measure(roots, 1.25);
    const most = system.firstDriver === undefined ? COMPENSATED_ABOVE : STAGED_ABOVE;
    if (mayCompensate && system.unit * condition > most) {
      this.compensatedUnit = (COMPENSATED_ROUNDINGS * Number.EPSILON) / 2;
      kernelProducts.set(matrix.values, (x, y) => multiplyCompensated(matrix, x, y));
    }
    // The floor is for the orthogonality of computed bases.
    const usual = Math.max(2 * (this.compensatedUnit ?? system.unit) * condition, 1e-9);
    this.slack = Math.max(usual, factorError(matrix, this.factor, usual));
    if (!(this.slack <= MOST_SLACK)) throw refuse();
    this.scale = { roots, norm: condition * (1 + this.slack) };
    // Each entry in a row of G may cost a rounding, and G⁻¹ magnifies what is lost.
    const lengths = factorRowLengths(factorizer.analysis);
    const byLength =
      this.measure(
        roots.map((root, i) => root * lengths[i]),
        2,
      ) *
      (1 + this.slack);
    this.solveError =
      system.unit * Math.sqrt(this.scale.norm) + (Number.EPSILON / 2) * Math.sqrt(byLength);
    this.underflow =
      LEAST_MAGNITUDE * (1 + Math.sqrt(this.scale.norm) * norm(roots.map((root) => 1 / root)));
    this.kernel = kernel.map((given) => {
      const vector = divideBy(given.slice(), this.norm(given));
      const image = multiply(matrix, vector);
      this.factor.solveLower(image);
      return { vector, image };
    });
  }

  norm(x: Float64Array): number {
    return normIn(this.matrix, x);
  }

  /** Overwrites consecutive residuals with vectors whose Euclidean norms are their dual norms. */
  represent(block: Float64Array, count: number): void {
    const { rows } = this.matrix;
    this.factor.solveLower(block, count);
    for (const { image } of this.kernel) {
      for (let k = 0; k < count; k++) {
        const vector = block.subarray(k * rows, (k + 1) * rows);
        addScaled(vector, -dot(image, vector), image);
      }
    }
  }

  /** v ← weight · G⁻¹ M G⁻ᵀ v, whose eigenvalues are those of M in X. */
  apply(matrix: SparseMatrix, v: Float64Array, weight = 1): void {
    this.factor.solveUpper(v);
    const image = multiply(matrix, v, this.scratch);
    for (let i = 0; i < v.length; i++) v[i] = weight * image[i];
    this.factor.solveLower(v);
  }

  removeKernel(x: Float64Array): void {
    for (const { vector } of this.kernel)
      addScaled(x, -dot(vector, multiply(this.matrix, x)), vector);
  }

  /** An upper bound. */
  dualNorm(r: Float64Array): number {
    const image = r.slice();
    this.represent(image, 1);
    return norm(image) * (1 + this.slack);
  }

  /** From X's own, with no solve. */
  roundOffScale(magnitude: SparseMatrix): RoundOffScale {
    const { scale } = this;
    const roots = this.rowWeights(magnitude).map(Math.sqrt);
    let ratio = 0;
    for (let i = 0; i < roots.length; i++) ratio = Math.max(ratio, roots[i] / scale.roots[i]);
    return { roots, norm: ratio * ratio * scale.norm };
  }

  /** X's scale says little of a term whose material is far softer than its surroundings. */
  sharpened({ roots, norm }: RoundOffScale): RoundOffScale {
    const image = roots.map((root) => root * root);
    this.factor.solveLower(image);
    // The Rayleigh quotient of the smoothest vector is usually near the norm.
    const likely = dot(image, image) / dot(roots, roots);
    if (!(WORTHWHILE_GAIN * likely < norm)) return { roots, norm };
    return { roots, norm: Math.min(norm, this.measure(roots, 2) * (1 + this.slack)) };
  }

  /** Bounds the dual norm of every vector whose entries are no larger in magnitude than these. */
  dualNormOfMagnitude(magnitude: Float64Array): number {
    const { roots } = this.scale;
    const { scratch } = this;
    for (let i = 0; i < roots.length; i++) scratch[i] = magnitude[i] / roots[i];
    return Math.sqrt(this.scale.norm) * norm(scratch) + this.underflow;
  }

  /**
   * The squared roots: M's row sums with X's diagonal scaled to 1, so that scaling cannot spoil them.
   * They allow for underflow in each entry, in these products, and in a ratio to X.
   */
  private rowWeights({ rows, rowStart, column, values }: SparseMatrix): Float64Array {
    const { diagonalRoots } = this;
    const weights = new Float64Array(rows);
    for (let i = 0; i < rows; i++) {
      const root = diagonalRoots[i];
      const least = UNDERFLOW * Math.max(1, root * root);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        weights[i] += (values[k] + UNDERFLOW) * (root / diagonalRoots[column[k]]) + least;
    }
    return weights;
  }

  /** The norm that goes with these roots, in the computed G Gᵀ, at most `factor` times too large. */
  private measure(roots: Float64Array, factor: number): number {
    const scaleByRoots = (x: Float64Array): void => {
      for (let i = 0; i < x.length; i++) x[i] *= roots[i];
    };
    const apply = (x: Float64Array): void => {
      scaleByRoots(x);
      this.factor.solve(x);
      scaleByRoots(x);
    };
    return boundLargestEigenvalue(roots.length, apply, factor) ?? Infinity;
  }
}

function checkRange({ innerProduct, innerProductGiven }: PreparedSystem): void {
  const [least, most] = DIAGONAL_RANGE;
  const extreme = diagonal(innerProduct).find(
    (entry) => entry > 0 && entry < Infinity && (entry < least || entry > most),
  );
  if (extreme === undefined) return;
  throw new InputError(
    `${innerProductGiven ? 'system.innerProduct' : 'the operator'} has a diagonal entry of ${extreme.toPrecision(2)}, ` +
      `and double precision gives no bounds outside ${least} to ${most}; rescale the problem`,
  );
}

/** √(xᵀXx), also where that product would underflow. */
export function normIn(innerProduct: SparseMatrix, x: Float64Array): number {
  const largest = largestMagnitude(x);
  if (largest === 0) return 0;
  const scaled = divideBy(x.slice(), largest);
  return largest * Math.sqrt(dot(scaled, multiply(innerProduct, scaled)));
}
