import { Orderer } from '../ordering/orderer.ts';
import { joinPartners, pairUnknowns } from '../ordering/pairing.ts';
import { type SparseMatrix, diagonal } from '../sparse/matrix.ts';
import { type Analysis, checkValueCount } from './analysis.ts';
import { equilibrate } from './scaling.ts';
import { type FrontLayout, factorSymbolically } from './symbolic.ts';

/** The plan of an LDLᵀ factorization, as it runs when no pivot is delayed. */
export interface IndefiniteAnalysis extends Pick<
  Analysis,
  'size' | 'factorEntries' | 'flops' | 'pattern' | 'tree'
> {
  readonly layout: Pick<FrontLayout, 'rowStart' | 'rows' | 'places' | 'panelStart'>;
  /** The typical values' diagonal and equilibration, from which any others' is found. */
  readonly diagonal: Float64Array;
  readonly scale: Float64Array;
}

/**
 * Plans for a symmetric matrix with a stored diagonal, zeros included. Its values should be typical
 * of those to be factorized: they steer the ordering, and so affect the speed but not the accuracy.
 */
export function analyzeIndefinite(typical: SparseMatrix): IndefiniteAnalysis {
  // Joining partners would hide a fault of the pattern, which this names.
  new Orderer(typical);
  checkValueCount(typical, typical.values);
  const scale = equilibrate(typical).map((factor) => factor || 1);
  const joined = joinPartners(typical, pairUnknowns(typical, scale));
  // A front that is cut has fewer pivots to choose from.
  const { layout, ...symbolic } = factorSymbolically(joined, Infinity);
  const { rowStart, rows, places, panelStart } = layout;
  return {
    ...symbolic,
    size: typical.rows,
    pattern: typical,
    layout: { rowStart, rows, places, panelStart },
    diagonal: diagonal(typical),
    scale,
  };
}
