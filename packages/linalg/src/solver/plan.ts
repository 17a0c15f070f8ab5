import type { SparseMatrix } from '../sparse/matrix.ts';
import type { Grain } from './grain.ts';
import type { Pieces } from './pieces.ts';
import type { SymbolicFactor } from './symbolic.ts';

/** A pattern's fronts, and the pieces that they are cut into, before memory is laid out for them. */
export interface Plan extends SymbolicFactor, Pieces {
  /** The number of unknowns. */
  readonly size: number;
  readonly pattern: SparseMatrix;
  readonly grain: Grain;
}
