import { multiply, rowIndices } from '@ritz/linalg';
import type { InnerProduct } from '../full/inner-product.ts';
import type { TermMeasure } from '../full/spectrum.ts';
import type { PreparedMatrix } from '../prepare/prepared-system.ts';
import { metricOf, wholeRange } from './eigen-range.ts';

/** No bound leans on these norms but in a derivative or a small term. */
const MARGIN = 0.5;

/** Bounds the norms of a saddle point's symmetric terms, and says which of the `blocks` each reaches. */
export function termNorms(
  x: InnerProduct,
  unit: number,
  blocks: readonly Int32Array[],
): TermMeasure {
  const metric = metricOf(x);
  const blockOf = new Uint8Array(x.matrix.rows);
  blocks.forEach((block, k) => block.forEach((i) => (blockOf[i] = k)));
  const reachOf = ({ magnitude }: PreparedMatrix): number =>
    rowIndices(magnitude).reduce((bits, i, k) => {
      const place = blockOf[i] * blocks.length + blockOf[magnitude.column[k]];
      return magnitude.values[k] === 0 ? bits : bits | (1 << place);
    }, 0);
  return {
    coarseNorm: ({ magnitude }) => x.roundOffScale(magnitude).norm,
    measure: (terms) =>
      terms.map((term) => {
        const roundOff = x.roundOffScale(term.magnitude);
        const { lower, upper } = wholeRange(metric, (v) => multiply(term.matrix, v), MARGIN);
        const sharp = Math.max(upper, -lower) + unit * roundOff.norm;
        const norm = sharp < roundOff.norm ? sharp : roundOff.norm;
        return { ...term, roundOff, lower: -norm, upper: norm, norm, reach: reachOf(term) };
      }),
  };
}
