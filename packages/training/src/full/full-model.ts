import { describePoint, evaluate, variablesOf } from '@ritz/expression';
import { addScaled, SolveError } from '@ritz/linalg';
import type { VectorTerm } from '@ritz/problem';
import type { PreparedSystem, PreparedVector } from '../prepare/prepared-system.ts';
import { Factorizer, type FullSolver } from './factorizer.ts';
import { InnerProduct } from './inner-product.ts';
import { Spectrum, type MeasuredMatrix } from './spectrum.ts';

/** A prepared system with its full-size machinery: solves, the inner product and spectral bounds. */
export class FullModel {
  readonly size: number;
  readonly factorizer: Factorizer;
  readonly innerProduct: InnerProduct;
  readonly spectrum: Spectrum;
  readonly operator: readonly MeasuredMatrix[];

  constructor(readonly system: PreparedSystem) {
    this.size = system.kept.length;
    this.factorizer = new Factorizer([
      system.innerProduct,
      ...system.operator.map(({ magnitude }) => magnitude),
    ]);
    this.innerProduct = new InnerProduct(system, this.factorizer);
    this.spectrum = new Spectrum(this.innerProduct, this.factorizer, system.unit);
    // Only derivatives of the operator need its terms' norms.
    this.operator = system.operator.map((term) =>
      this.spectrum.measure(term, variablesOf(term.coefficient).length > 0),
    );
  }

  theta(point: readonly number[]): Float64Array {
    return Float64Array.from(this.operator, ({ coefficient }) => evaluate(coefficient, point));
  }

  assemble(terms: readonly PreparedVector[], point: readonly number[]): Float64Array {
    return assemble(terms, point, this.size);
  }

  /** Factorises A at a point for `use`, and names the point if a solve fails. */
  solveAt(point: readonly number[], use: (solver: FullSolver) => Float64Array): Float64Array {
    const theta = this.theta(point);
    try {
      return use(
        this.factorizer.solver(
          this.operator.map(({ matrix }, q) => [theta[q], matrix]),
          this.system.symmetric,
        ),
      );
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      throw new SolveError(
        `the full solve at ${describePoint(this.system.parameters, point)} failed: ${error.message}`,
      );
    }
  }
}

/** Σ coefficient · vector at a point. */
export function assemble(
  terms: readonly Omit<VectorTerm, 'label'>[],
  point: readonly number[],
  size: number,
): Float64Array {
  const sum = new Float64Array(size);
  for (const { coefficient, vector } of terms) addScaled(sum, evaluate(coefficient, point), vector);
  return sum;
}
