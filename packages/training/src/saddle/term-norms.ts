import { multiply, rowIndices } from '@ritz/linalg';
import type { InnerProduct } from '../full/inner-product.ts';
import type { TermMeasure } from '../full/spectrum.ts';
import type { PreparedMatrix } from '../prepare/prepared-system.ts';
import { metricOf, wholeRange } from './eigen-range.ts';

/** Only derivatives and second-order terms lean on these norms. */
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
    measure: (terms, sharpNorm) =>
      terms.map((term) => {
        const roundOff = x.roundOffScale(term.magnitude);
        let { norm } = roundOff;
        if (sharpNorm(term)) {
          const { lower, upper } = wholeRange(metric, (v) => multiply(term.matrix, v), MARGIN);
          const sharp = Math.max(upper, -lower) + unit * roundOff.norm;
          if (sharp < norm) norm = sharp;
        }
        return { ...term, roundOff, lower: -norm, upper: norm, norm, reach: reachOf(term) };
      }),
  };
}
