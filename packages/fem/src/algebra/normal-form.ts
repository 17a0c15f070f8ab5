import type { Algebra } from './algebra.ts';
import {
  commonAtoms,
  invertAtoms,
  joinAtoms,
  monomial,
  product,
  sum,
  type Monomial,
  type Polynomial,
} from './polynomial.ts';

/** Dividing by a leading term that is a smaller share of its sum would magnify rounding. */
const LEAST_LEADING_SHARE = 0.02;

/**
 * A function of the parameters multiplied out, with numerators divided by their denominators as far
 * as they go. So (1 + t²)/(1 + t) shows as t − 1 + 2/(1 + t), which makes linear relations visible.
 */
export function normalForm(algebra: Algebra, p: Polynomial): Polynomial {
  const divideOnce = ({ factor, atoms }: Monomial): Polynomial | undefined => {
    for (const atom of atoms) {
      const { definition } = algebra.meaning(atom);
      const lead = definition && leadingTerm(algebra, definition);
      if (!lead || commonAtoms(lead.atoms, atoms).length < lead.atoms.length) continue;
      // With D = lead + rest, lead / D = 1 − rest / D.
      const rest = new Map([...definition].filter(([, term]) => term !== lead));
      const others = joinAtoms(atoms, [-atom, ...invertAtoms(lead.atoms)]);
      return product(
        monomial(factor / lead.factor, ...others),
        sum(monomial(1), product(monomial(-1, atom), rest)),
      );
    }
    return undefined;
  };
  for (let form = algebra.expand(p); ;) {
    const terms = [...form.values()];
    const divided = terms.map(divideOnce);
    if (divided.every((part) => part === undefined)) return form;
    form = sum(...terms.map(({ factor, atoms }, k) => divided[k] ?? monomial(factor, ...atoms)));
  }
}

/** The largest magnitude of a monomial on the box, or that of its factor if it is zero there. */
export function magnitude(algebra: Algebra, { factor, atoms }: Monomial): number {
  return Math.abs(factor) * (algebra.largest(atoms) || 1);
}

const leadingTerms = new WeakMap<Polynomial, Monomial | undefined>();

/** The first term by degree and then by atoms, an order under which division ends. */
function leadingTerm(algebra: Algebra, p: Polynomial): Monomial | undefined {
  if (leadingTerms.has(p)) return leadingTerms.get(p);
  const terms = [...p.values()].sort(({ atoms: a }, { atoms: b }) => {
    const first = a.findIndex((atom, k) => atom !== b[k]);
    return b.length - a.length || a[first] - b[first];
  });
  const sizes = terms.map((term) => magnitude(algebra, term));
  const usable =
    terms.every(({ atoms }) => atoms.every((atom) => atom > 0)) &&
    sizes[0] >= LEAST_LEADING_SHARE * Math.max(...sizes);
  leadingTerms.set(p, usable ? terms[0] : undefined);
  return leadingTerms.get(p);
}
