import { Orderer } from '../ordering/orderer.ts';
import { joinPartners, pairUnknowns } from '../ordering/pairing.ts';
import { type SparseMatrix, diagonal } from '../sparse/matrix.ts';
import { checkValueCount } from './analysis.ts';
import { GRAIN } from './grain.ts';
import { ldlBytes } from './ldl-plan.ts';
import { cutIntoPieces } from './pieces.ts';
import type { Plan } from './plan.ts';
import { equilibrate } from './scaling.ts';
import { factorSymbolically } from './symbolic.ts';

/** The plan of an LDLᵀ factorization, as it runs when no pivot is delayed. */
export interface IndefiniteAnalysis extends Plan {
  /** The memory that an `Ldl` takes, with all its workspace. Delayed pivots add to it. */
  readonly bytes: number;
  /** The typical values' diagonal and equilibration, from which any others' is found. */
  readonly diagonal: Float64Array;
  readonly scale: Float64Array;
}

/**
 * Plans for a symmetric matrix with a stored diagonal, zeros included. Its values should be typical
 * of those to be factorized: they steer the ordering, and so affect the speed but not the accuracy.
 */
export function analyzeIndefinite(typical: SparseMatrix, grain = GRAIN): IndefiniteAnalysis {
  // Joining partners would hide a fault of the pattern, which this names.
  new Orderer(typical);
  checkValueCount(typical, typical.values);
  const scale = equilibrate(typical).map((factor) => factor || 1);
  const joined = joinPartners(typical, pairUnknowns(typical, scale));
  const { factorEntries, flops, tree, layout } = factorSymbolically(joined, grain.pivots);
  const fronts = { factorEntries, flops, tree, layout, ...cutIntoPieces(tree, layout, grain) };
  const plan = { size: typical.rows, pattern: typical, grain, ...fronts };
  return { ...plan, bytes: ldlBytes(plan), diagonal: diagonal(typical), scale };
}
