import {
  addScaled,
  divideBy,
  dot,
  norm,
  solveDense,
  unpackColumns,
  type TermBlock,
  type Workspace,
} from '@ritz/linalg';
import type { TrialSpace } from './reduced-model.ts';
import type { Terms } from './coefficients.ts';

/** A trial vector of which less than this is new adds nothing. */
const DEPENDENT = 1e-13;

/**
 * Solves a reduced system in a subspace that depends on the point, for supremizers that do. It
 * stands in for the factorization of the operator's block, which must have been assembled.
 */
export class MovingTrialSpace {
  private readonly columns: Float64Array[];
  private vectors: Float64Array[] = [];
  private inverse?: (b: Float64Array) => Float64Array;
  private size = 0;

  constructor(
    private readonly data: TrialSpace,
    private readonly terms: Terms,
    private readonly operator: TermBlock,
    private readonly workspace: Workspace,
  ) {
    this.columns = unpackColumns(data.columns);
  }

  /** For the basis's first `size` vectors, which are those of its first `steps` steps. */
  factor(size: number, steps: number): boolean {
    const { terms } = this;
    const { weights, result } = this.workspace;
    const theta = terms.table.values.subarray(terms.start(0), terms.start(0) + terms.count);
    this.size = size;
    this.vectors = this.orthonormalVectors(theta, steps === 0 ? 0 : this.data.steps[steps - 1]);
    const columns = this.vectors.map((x) => {
      weights.set(x);
      result.fill(0);
      this.operator.addAssembled(size);
      return this.restrict(result);
    });
    this.inverse = solveDense(columns);
    return this.inverse !== undefined;
  }

  solve(): void {
    const { result } = this.workspace;
    const y = this.inverse?.(this.restrict(result));
    const x = result.subarray(0, this.size).fill(0);
    y?.forEach((weight, j) => addScaled(x, weight, this.vectors[j]));
  }

  private restrict(x: Float64Array): Float64Array {
    return new Float64Array(this.vectors.map((vector) => dot(vector, x)));
  }

  private orthonormalVectors(theta: Float64Array, count: number): Float64Array[] {
    const vectors: Float64Array[] = [];
    for (let j = 0; j < count; j++) {
      const x = new Float64Array(this.size);
      [1, ...theta].forEach((weight, q) => {
        const column = this.columns[j * (theta.length + 1) + q];
        addScaled(x.subarray(0, column.length), weight, column);
      });
      const length = norm(x);
      for (let pass = 0; pass < 2; pass++)
        for (const earlier of vectors) addScaled(x, -dot(earlier, x), earlier);
      if (norm(x) > DEPENDENT * length) vectors.push(divideBy(x, norm(x)));
    }
    return vectors;
  }
}
