import type { Algebra } from './algebra.ts';
import {
  collect,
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
  const divideOnce = ({ factor, atoms }: Monomial): Monomial[] | undefined => {
    for (const atom of atoms) {
      const division = divisionBy(algebra, atom);
      if (!division) continue;
      const { lead, quotient } = division;
      if (commonAtoms(lead.atoms, atoms).length < lead.atoms.length) continue;
      const others = joinAtoms(atoms, [-atom, ...invertAtoms(lead.atoms)]);
      return Array.from(quotient.values(), (term) => ({
        factor: (factor / lead.factor) * term.factor,
        atoms: joinAtoms(others, term.atoms),
      }));
    }
    return undefined;
  };
  for (let form = algebra.expand(p); ;) {
    const terms = [...form.values()];
    const divided = terms.map(divideOnce);
    if (divided.every((part) => part === undefined)) return form;
    form = collect(terms.flatMap((term, k) => divided[k] ?? term));
  }
}

/** The largest magnitude of a monomial on the box, or that of its factor if it is zero there. */
export function magnitude(algebra: Algebra, { factor, atoms }: Monomial): number {
  return Math.abs(factor) * (algebra.largest(atoms) || 1);
}

/** For a denominator D = lead + rest, the quotient is lead / D, written as 1 − rest / D. */
interface Division {
  readonly lead: Monomial;
  readonly quotient: Polynomial;
}

const divisions = new WeakMap<Polynomial, Division | undefined>();

function divisionBy(algebra: Algebra, atom: number): Division | undefined {
  const { definition } = algebra.meaning(atom);
  if (!definition) return undefined;
  if (!divisions.has(definition)) {
    const lead = leadingTerm(algebra, definition);
    const rest = new Map([...definition].filter(([, term]) => term !== lead));
    const quotient = sum(monomial(1), product(monomial(-1, atom), rest));
    divisions.set(definition, lead && { lead, quotient });
  }
  return divisions.get(definition);
}

/** The first term by degree and then by atoms, an order under which division ends. */
function leadingTerm(algebra: Algebra, p: Polynomial): Monomial | undefined {
  const terms = [...p.values()].sort(({ atoms: a }, { atoms: b }) => {
    const first = a.findIndex((atom, k) => atom !== b[k]);
    return b.length - a.length || a[first] - b[first];
  });
  const sizes = terms.map((term) => magnitude(algebra, term));
  const usable =
    terms.every(({ atoms }) => atoms.every((atom) => atom > 0)) &&
    sizes[0] >= LEAST_LEADING_SHARE * Math.max(...sizes);
  return usable ? terms[0] : undefined;
}
