import { largestGap } from './agreement.ts';
import type { Algebra } from './algebra.ts';
import {
  collect,
  groupBy,
  Multiples,
  normalised,
  type Monomial,
  type Polynomial,
} from './polynomial.ts';

/** A function of the parameters times a function of position. */
export interface Separated {
  readonly coefficient: Polynomial;
  readonly weight: Polynomial;
}

/** A polynomial without the state, as a sum of such products, no two with proportional weights. */
export function separate(algebra: Algebra, p: Polynomial): Separated[] {
  const parts: { weight: Polynomial; terms: Monomial[] }[] = [];
  const weights = new Multiples<number>();
  for (const { atoms, rest } of groupBy(p, (atom) => algebra.meaning(atom).kind === 'parameters')) {
    const { item, ratio } = weights.find(rest, () => {
      const weight = normalised(rest);
      return [parts.push({ weight, terms: [] }) - 1, weight];
    });
    algebra.lose(largestGap(rest, ratio, parts[item].weight));
    parts[item].terms.push({ factor: ratio, atoms });
  }
  return parts.map(({ weight, terms }) => ({ weight, coefficient: collect(terms) }));
}
