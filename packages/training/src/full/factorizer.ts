import {
  analyze,
  Cholesky,
  diagonalMatrix,
  Lu,
  resident,
  SharedPattern,
  solveChecked,
  SolveError,
  transpose,
  type Analysis,
  type SparseMatrix,
} from '@ritz/linalg';
import { checkRoom } from './memory.ts';
import type { FullSolver } from './operator.ts';

export type WeightedMatrices = readonly (readonly [weight: number, matrix: SparseMatrix])[];

/** Where a factorization costs no more solves than this, steps that would avoid it seldom take fewer. */
const DEAR = 9;

/** Factorises sums of given matrices, with one analysis and one piece of memory for all of them. */
export class Factorizer {
  readonly shared: SharedPattern;
  readonly analysis: Analysis;
  /** About how many solves with a factor take as long as making it. */
  readonly price: number;
  readonly isDear: boolean;
  private readonly values: Float64Array;
  private cholesky?: Cholesky;
  private lu?: Lu;

  /** The matrices' patterns must add up to a symmetric one. */
  constructor(matrices: readonly SparseMatrix[]) {
    this.shared = new SharedPattern([
      ...matrices,
      diagonalMatrix(new Float64Array(matrices[0].rows)),
    ]);
    const { flops, factorEntries } = (this.analysis = analyze(this.shared.pattern));
    this.price = 6 + flops / (32 * factorEntries);
    this.isDear = this.price > DEAR;
    this.values = resident(this.shared.pattern).values;
  }

  /** Room for a factor of the caller's own. */
  newCholesky(): Cholesky {
    checkRoom(this.analysis.size, this.analysis.bytes.cholesky);
    return new Cholesky(this.analysis);
  }

  /** The sum, until the next is formed or factorised. */
  combine(terms: WeightedMatrices): SparseMatrix {
    return this.shared.combine(terms, this.values);
  }

  /** A symmetric sum's factor, or undefined if the sum is not positive definite. */
  definite(terms: WeightedMatrices): Cholesky | undefined {
    this.cholesky ??= this.newCholesky();
    return this.cholesky.factor(this.combine(terms).values) ? this.cholesky : undefined;
  }

  solver(terms: WeightedMatrices, symmetric: boolean): FullSolver {
    const cholesky = symmetric ? this.definite(terms) : undefined;
    if (cholesky !== undefined) {
      const matrix = { ...this.shared.pattern, values: this.values };
      const solve = (b: Float64Array): Float64Array =>
        solveChecked(matrix, (x) => cholesky.solve(x), b);
      return { solve, solveTransposed: solve };
    }
    const matrix = this.combine(terms);
    if (!this.lu) checkRoom(this.analysis.size, this.analysis.bytes.lu);
    const lu = (this.lu ??= new Lu(this.analysis));
    if (!lu.factor(matrix.values)) throw new SolveError('the operator is singular');
    let transposed: SparseMatrix | undefined;
    return {
      solve: (b) => solveChecked(matrix, (x) => lu.solve(x), b),
      solveTransposed: (b) =>
        solveChecked((transposed ??= transpose(matrix)), (x) => lu.solveTransposed(x), b),
    };
  }
}
