import {
  magnitude,
  ROUND_UP,
  type Expansion,
  type Expression,
  type Taylor,
} from '@ritz/expression';
import { parseAllStored } from '../coefficients.ts';
import type { Sum } from '../reduced-model.ts';

/** The coefficients of one sum of terms, over a box. */
export interface BoxTerms {
  readonly thetas: readonly Taylor[];
  /** A bound of the norm of what merging left out. */
  readonly leftOver: number;
}

export type BoxSum = (expansion: Expansion) => BoxTerms;

export function boxSum(
  { coefficients, merged }: Sum,
  variables: readonly { name: string }[],
): BoxSum {
  const { length } = coefficients;
  const all: Expression[] = parseAllStored(
    [...coefficients, ...(merged?.coefficients ?? [])],
    variables,
  );
  return (expansion) => {
    const forms = all.map((theta) => expansion.of(theta));
    const thetas = forms.slice(0, length);
    let leftOver = 0;
    merged?.norms.forEach((norm, j) => {
      const weights = merged.weights.values.subarray(j * length, (j + 1) * length);
      leftOver +=
        norm * magnitude(expansion.box.sum([...thetas, forms[length + j]], [...weights, -1]));
    });
    return { thetas, leftOver: ROUND_UP * leftOver };
  };
}

/** An upper bound of Σ_q |θ_q| sizes_q, with what merging left out. */
export function weightedMagnitude(
  { thetas, leftOver }: BoxTerms,
  sizes: ArrayLike<number>,
): number {
  return ROUND_UP * thetas.reduce((sum, theta, q) => sum + magnitude(theta) * sizes[q], leftOver);
}
