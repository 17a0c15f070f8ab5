import type { InnerProduct } from '../full/inner-product.ts';
import type { TermMeasure } from '../full/spectrum.ts';

const MARGIN = 1.2;

/** Norms of symmetric terms by Lanczos and a margin, unconfirmed: enough for a model that gives estimates. */
export function estimatedSpectrum(x: InnerProduct): TermMeasure {
  return {
    coarseNorm: ({ magnitude }) => x.roundOffScale(magnitude).norm,
    measure: (terms, sharpNorm) =>
      terms.map((term) => {
        const roundOff = x.roundOffScale(term.magnitude);
        const apply = (v: Float64Array): void => x.apply(term.matrix, v);
        const norm = sharpNorm(term)
          ? Math.min(MARGIN * x.lanczos.spectralRadius(apply, 0.05), roundOff.norm)
          : roundOff.norm;
        return { ...term, roundOff, lower: -norm, upper: norm, norm };
      }),
  };
}
