import type { Expression, Parameter } from '@ritz/expression';
import type { SparseMatrix } from '@ritz/linalg';
import type { Stiffness, Subdomains } from '@ritz/problem';
import type { RelativePieces } from './pieces.ts';

/** Places among the kept unknowns. A scalar state counts as a velocity with no pressure. */
export interface FlowUnknowns {
  readonly velocity: Int32Array;
  readonly pressure: Int32Array;
}

export interface Blocks {
  readonly state: FlowUnknowns;
  /** Under control, the adjoint's unknowns pair off with the state's. */
  readonly adjoint?: FlowUnknowns;
  readonly control: Int32Array;
}

export interface PreparedMatrix {
  readonly coefficient: Expression;
  /** One object, if the term is symmetric. */
  readonly matrix: SparseMatrix;
  readonly transposed: SparseMatrix;
  readonly symmetricPart: SparseMatrix;
  /** Symmetric. `unit` times it bounds, entry by entry, all rounding in and by the matrix. */
  readonly magnitude: SparseMatrix;
  /** How many roundings its entries have had, if `magnitude` stands for nothing else. */
  readonly roundings?: number;
  /** Where assembly proves it, 1 if the matrix is semidefinite, and −1 if its negative is. */
  readonly sign?: number;
  readonly pieces?: RelativePieces;
}

export interface PreparedVector {
  readonly coefficient: Expression;
  readonly vector: Float64Array;
  /** As a matrix's. It exceeds |vector| where the vector is a sum that cancels. */
  readonly magnitude: Float64Array;
  /** As the given term's, in all the user's unknowns. */
  readonly worst?: readonly Float64Array[];
}

export interface PreparedScalar {
  readonly coefficient: Expression;
  readonly value: number;
  readonly allowance: number;
}

/** s = ½ uᵀHu + lᵀu + constant; or κ fᵀu + constant, with no other terms. */
export interface PreparedOutput {
  readonly name: string;
  readonly quadratic: readonly PreparedMatrix[];
  readonly linear: readonly PreparedVector[];
  readonly constant: readonly PreparedScalar[];
  readonly compliance?: Expression;
  /** Makes u a difference from the solution there. Its parameters are variables after the box's. */
  readonly target?: readonly number[];
}

export interface PreparedSubdomains {
  readonly tensors: Subdomains['tensors'];
  readonly diffusion: PreparedMatrix;
  readonly others: readonly (PreparedMatrix & { readonly written: Expression })[];
}

/**
 * The system that is reduced. The user's solution is `lifting` plus this one's, which has an
 * unknown for each of the user's that `kept` lists. Terms that are zero are left out.
 */
export interface PreparedSystem {
  readonly parameters: readonly Parameter[];
  readonly unknowns: number;
  readonly kept: Int32Array;
  /** The user's unknowns that a penalty holds. */
  readonly penalised: readonly number[];
  readonly lifting: readonly PreparedVector[];
  readonly symmetric: boolean;
  readonly operator: readonly PreparedMatrix[];
  readonly load: readonly PreparedVector[];
  /** Symmetric. */
  readonly innerProduct: SparseMatrix;
  readonly innerProductGiven: boolean;
  /** Those of a saddle point. */
  readonly blocks?: Blocks;
  readonly subdomains?: PreparedSubdomains;
  readonly stiffness?: Stiffness;
  /** With stages, the place of the driver's first unknown. */
  readonly firstDriver?: number;
  /** Under control, the penalty's part of the operator, if the rest of the cost's is semidefinite. */
  readonly penalty?: readonly PreparedMatrix[];
  /** As the given system's. */
  readonly viscous?: Subdomains['tensors'];
  /** The mass M, and its products with the lifting and with the initial state. */
  readonly time?: {
    readonly mass: readonly PreparedMatrix[];
    readonly lifted: readonly PreparedVector[];
    readonly initial: readonly PreparedVector[];
  };
  /** That of a vibration. */
  readonly mass?: readonly PreparedMatrix[];
  readonly outputs: readonly PreparedOutput[];
  /** The relative error of one row's sum of products, with some to spare for the steps around it. */
  readonly unit: number;
  readonly assemblyLoss?: number;
}
