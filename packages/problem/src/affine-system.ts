import type { Expression, Parameter } from '@ritz/expression';
import type { SparseMatrix } from '@ritz/linalg';

interface Term {
  /** Where the user wrote it, for messages: `system.operator[1] (a1.mtx)`. */
  readonly label: string;
  readonly coefficient: Expression;
}

export interface MatrixTerm extends Term {
  readonly matrix: SparseMatrix;
}

export interface VectorTerm extends Term {
  readonly vector: Float64Array;
}

/** s = uᵀ S u + lᵀ u + constant. */
export interface Output {
  readonly name: string;
  readonly quadratic: readonly MatrixTerm[];
  readonly linear: readonly VectorTerm[];
  readonly constant: Expression;
}

export interface TrainingSettings {
  readonly tolerance: number;
  readonly maxSize: number;
  readonly samples: number;
  readonly seed: number;
  /** The norm in which the greedy measures relative bounds. */
  readonly norm: 'inner-product' | 'energy';
}

/**
 * A(μ) u = f(μ) as the user gave it. Sizes agree, every number is finite, and every coefficient is
 * defined on the whole parameter box.
 */
export interface AffineSystem {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly unknowns: number;
  readonly operator: readonly MatrixTerm[];
  readonly load: readonly VectorTerm[];
  readonly innerProduct?: SparseMatrix;
  readonly outputs: readonly Output[];
  readonly training: TrainingSettings;
}
