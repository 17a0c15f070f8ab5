// A bound holds for any basis, so a snapshot need not be exact. From the reduced answer, a few steps
// with a factor that is at hand give nearly all that the exact one would.
import {
  addScaled,
  divideBy,
  Gmres,
  multiply,
  solveChecked,
  SolveError,
  transpose,
  type Cholesky,
  type SparseMatrix,
} from '@ritz/linalg';
import { LRUCache } from 'lru-cache';
import type { Factorizer, WeightedMatrices } from './factorizer.ts';
import type { FullSolver, Start } from './operator.ts';

/** Two rounds that each leave this share of the residual are as exact as a factorization. */
const FINE = 1e-8;
const MOST_STEPS = 150;
/** The first steps say little about the rate of the later ones. */
const TRIAL_STEPS = 3;
/** Steps may seem this much dearer than a factorization: they speed up as they go, and need no second factor. */
const FAVOUR = 1.5;
/** Preconditioners are kept up to this many entries together, and the last one whatever its size. */
const MOST_KEPT_ENTRIES = 2 ** 28;

/** Solves by preconditioned GMRES for as long as that is cheaper than a factorization. */
export class SteppingSolver {
  private gmres?: Gmres;
  private readonly kept: LRUCache<string, Cholesky>;

  /** `factor` is X's. */
  constructor(
    private readonly factor: Cholesky,
    private readonly factorizer: Factorizer,
    private readonly symmetric: boolean,
  ) {
    const max = Math.min(Math.ceil(MOST_KEPT_ENTRIES / factorizer.analysis.factorEntries), 16);
    this.kept = new LRUCache({ max });
  }

  /** The preconditioner is X, or a definite sum that is `near` this one and will serve others too. */
  at(terms: WeightedMatrices, near?: WeightedMatrices): FullSolver {
    const { factorizer, symmetric } = this;
    const preconditioner = (near && this.factorOf(near)) ?? this.factor;
    const matrix = factorizer.combine(terms);
    const budget = { steps: FAVOUR * factorizer.price * (symmetric ? 1 : 2) };
    let direct: FullSolver | undefined;
    let transposed = symmetric ? matrix : undefined;
    const solving =
      (side: keyof FullSolver, operator: () => SparseMatrix): FullSolver['solve'] =>
      (b, start) => {
        try {
          if (!direct) return this.solve(operator(), preconditioner, budget, b, start);
        } catch (error) {
          if (!(error instanceof SolveError)) throw error;
        }
        return (direct ??= factorizer.solver(terms, symmetric))[side](b);
      };
    return {
      solve: solving('solve', () => matrix),
      solveTransposed: solving('solveTransposed', () => (transposed ??= transpose(matrix))),
    };
  }

  /** Throws a SolveError as soon as the steps are seen not to fit their budget. */
  private solve(
    matrix: SparseMatrix,
    factor: Cholesky,
    budget: { steps: number },
    b: Float64Array,
    start?: Start,
  ): Float64Array {
    const gmres = (this.gmres ??= new Gmres(b.length, MOST_STEPS));
    const image = new Float64Array(b.length);
    const apply = (v: Float64Array): void => {
      factor.solveUpper(v);
      v.set(multiply(matrix, v, image));
      factor.solveLower(v);
    };
    const correct = (residual: Float64Array, wanted: number, rounds: number): void => {
      factor.solveLower(residual);
      const left = gmres.solve(apply, residual, (share, steps) => {
        const toCome = steps * ((rounds * Math.log(wanted)) / Math.log(share) - 1);
        budget.steps--;
        return share > wanted && (steps < TRIAL_STEPS || (share < 1 && toCome < budget.steps));
      });
      if (!(left <= wanted)) throw new SolveError('the steps converge too slowly');
      factor.solveUpper(residual);
    };
    if (start === undefined) {
      let rounds = 2;
      return solveChecked(matrix, (r) => correct(r, FINE, Math.max(rounds--, 1)), b);
    }
    const correction = addScaled(divideBy(multiply(matrix, start.vector), -1), 1, b);
    correct(correction, start.share, 1);
    return addScaled(correction, 1, start.vector);
  }

  private factorOf(terms: WeightedMatrices): Cholesky | undefined {
    const { kept, factorizer } = this;
    const key = terms.map(([weight]) => weight).join();
    const known = kept.get(key);
    if (known) return known;
    const factor = (kept.size === kept.max ? kept.pop() : undefined) ?? factorizer.newCholesky();
    if (!factor.factor(factorizer.combine(terms).values)) return undefined;
    kept.set(key, factor);
    return factor;
  }
}
