import { boxCentre, variablesOf } from '@ritz/expression';
import { BLOCK, speedUpProducts } from '@ritz/linalg';
import type { Journal } from '../journal.ts';
import type { PreparedMatrix, PreparedSystem, PreparedVector } from '../prepare/prepared-system.ts';
import { Sampler, type Point } from '../sampling.ts';
import { stepsDone } from '../set-up-progress.ts';
import { withSharpDoubt } from './doubts.ts';
import type { InnerProduct } from './inner-product.ts';
import {
  combineMatrices,
  combineVectors,
  mergeTerms,
  type Expansion,
  type MergeRule,
} from './merging.ts';
import { coefficientsAt, solvingAt, type FullSolver } from './operator.ts';
import type { MeasuredMatrix, TermMeasure } from './spectrum.ts';

/** What a merged term's coarse norm costs, beside a term's eigenvalues. */
const COARSE_STEP = 0.2;

/** The full-size machinery that a kind of problem brings. */
export interface Machinery {
  readonly innerProduct: InnerProduct;
  readonly spectrum: TermMeasure;
  /** Whether its solvers make use of a start, and then need not be exact. */
  readonly takesSteps?: boolean;
  /** `near` are the coefficients of a better preconditioner than X. */
  factor(terms: readonly PreparedMatrix[], theta: Float64Array, near?: Float64Array): FullSolver;
}

/** A prepared system with its sums shortened and measured, ready for solves. */
export class FullModel {
  readonly size: number;
  readonly innerProduct: InnerProduct;
  readonly operator: Expansion<MeasuredMatrix>;
  /** Room for a block of vectors, for whoever is at work. */
  readonly scratch: Float64Array;
  readonly load: Expansion<PreparedVector>;

  /** Merging terms may add about the square of `tolerance` to an output's relative bound. */
  constructor(
    readonly system: PreparedSystem,
    readonly machinery: Machinery,
    readonly journal: Journal,
    private readonly tolerance: number,
    /** The operator, if it has been shortened and measured already. */
    operator?: Expansion<MeasuredMatrix>,
    /** Where X is far from the operator, gives one of a few points at which the operator is near. */
    private readonly nearby?: (point: Point) => Point | undefined,
  ) {
    this.size = system.kept.length;
    this.scratch = new Float64Array(BLOCK * this.size);
    this.innerProduct = machinery.innerProduct;
    this.operator = operator ?? this.measureOperator();
    speedUpProducts(this.operator.terms.flatMap(({ matrix, transposed }) => [matrix, transposed]));
    this.load = this.vectors(system.load);
  }

  matrices(given: readonly PreparedMatrix[]): Expansion<MeasuredMatrix> {
    const { terms, merged } = this.mergeMatrices(given);
    const measured = this.machinery.spectrum.measure(terms, () => true);
    stepsDone(terms.length);
    return { merged, terms: measured };
  }

  vectors(given: readonly PreparedVector[]): Expansion<PreparedVector> {
    const terms = given.map((term) => withSharpDoubt(term, this.system, this.innerProduct));
    return mergeTerms(terms, {
      ...this.mergeRule(),
      combine: combineVectors,
      norm: ({ vector, magnitude }) =>
        this.innerProduct.dualNorm(vector) +
        this.system.unit * this.innerProduct.dualNormOfMagnitude(magnitude),
    });
  }

  theta(point: Point): Float64Array {
    return coefficientsAt(this.operator.terms, point);
  }

  /** Gives `use` a solver for A at a point. */
  solveAt<T>(point: Point, use: (solver: FullSolver) => T): T {
    const near = this.nearby?.(point);
    return solvingAt(this.system.parameters, point, () =>
      use(this.machinery.factor(this.operator.terms, this.theta(point), near && this.theta(near))),
    );
  }

  private measureOperator(): Expansion<MeasuredMatrix> {
    const { system, machinery } = this;
    const { terms, merged } = this.mergeMatrices(system.operator);
    return {
      merged,
      // Only derivatives of the operator need its terms' norms.
      terms: machinery.spectrum.measure(
        terms,
        ({ coefficient }) => variablesOf(coefficient).length > 0,
        system.innerProductGiven ? undefined : coefficientsAt(terms, boxCentre(system.parameters)),
      ),
    };
  }

  private mergeMatrices(terms: readonly PreparedMatrix[]): Expansion<PreparedMatrix> {
    const { firstDriver } = this.system;
    return mergeTerms(terms, {
      ...this.mergeRule(),
      combine: combineMatrices,
      entries: ({ magnitude }) => magnitude.values.length,
      // A stiffness that stays symmetric keeps its compensated products.
      isApart: firstDriver === undefined ? undefined : (term) => term.matrix !== term.transposed,
      norm: (term) => {
        stepsDone(COARSE_STEP);
        return this.machinery.spectrum.coarseNorm(term);
      },
    });
  }

  private mergeRule(): Pick<MergeRule<unknown>, 'samples' | 'tolerance'> {
    const { parameters } = this.system;
    return {
      // A misfit's coefficients take its target's parameters too.
      samples: (count) => new Sampler([...parameters, ...parameters], 0).trainingSet(count),
      tolerance: Math.min(Math.max(this.tolerance ** 2 / 100, 1e-13), 1e-10),
    };
  }
}
