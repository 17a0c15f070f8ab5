// Sums of products of atoms. An atom is a positive number that an `Algebra` gives a meaning to, and
// its negative stands for its reciprocal.
import { InputError } from '@ritz/errors';

export interface Monomial {
  readonly factor: number;
  /** Ascending, and repeated for a power. */
  readonly atoms: readonly number[];
}

/** Keyed by the atoms. No factor is zero. */
export type Polynomial = ReadonlyMap<string, Monomial>;

/** A sum this small beside its terms is the rounding of zero. */
export const CANCELLED = 1e-13;
const MOST_PRODUCTS = 200_000;

export function collect(monomials: Iterable<Monomial>): Polynomial {
  const sums = new Map<string, { factor: number; atoms: readonly number[]; size: number }>();
  for (const { factor, atoms } of monomials) {
    const key = atoms.join();
    const entry = sums.get(key) ?? { factor: 0, atoms, size: 0 };
    entry.factor += factor;
    entry.size += Math.abs(factor);
    sums.set(key, entry);
  }
  for (const [key, { factor, size }] of sums) {
    if (!Number.isFinite(size)) throw new InputError('it overflows double precision; rescale it');
    if (Math.abs(factor) <= CANCELLED * size) sums.delete(key);
  }
  return sums;
}

export function monomial(factor: number, ...atoms: number[]): Polynomial {
  return collect([{ factor, atoms: atoms.sort((a, b) => a - b) }]);
}

export function sum(...terms: readonly Polynomial[]): Polynomial {
  return collect(terms.flatMap((term) => [...term.values()]));
}

export function scale(by: number, p: Polynomial): Polynomial {
  return collect(Array.from(p.values(), ({ factor, atoms }) => ({ factor: by * factor, atoms })));
}

export function difference(a: Polynomial, b: Polynomial): Polynomial {
  return sum(a, scale(-1, b));
}

export function product(...factors: readonly Polynomial[]): Polynomial {
  return factors.reduce((a, b) => {
    checkProducts(a.size * b.size);
    const terms: Monomial[] = [];
    for (const p of a.values()) {
      for (const q of b.values()) {
        terms.push({ factor: p.factor * q.factor, atoms: joinAtoms(p.atoms, q.atoms) });
      }
    }
    return collect(terms);
  }, monomial(1));
}

export function checkProducts(count: number): void {
  if (count > MOST_PRODUCTS) {
    throw new InputError('it has too many terms once multiplied out; simplify it');
  }
}

export function dot(a: readonly Polynomial[], b: readonly Polynomial[]): Polynomial {
  return sum(...a.map((entry, i) => product(entry, b[i])));
}

/** The atoms of a product, in which each cancels its reciprocal. */
export function joinAtoms(a: readonly number[], b: readonly number[]): number[] {
  const atoms = [...a];
  for (const atom of b) {
    const inverse = atoms.indexOf(-atom);
    if (inverse < 0) atoms.push(atom);
    else atoms.splice(inverse, 1);
  }
  return atoms.sort((x, y) => x - y);
}

/** The atoms that two products share, as often as both have them. */
export function commonAtoms(a: readonly number[], b: readonly number[]): number[] {
  const rest = [...b];
  return a.filter((atom) => rest.includes(atom) && rest.splice(rest.indexOf(atom), 1));
}

/** The atoms that every term has, and what is left without them. p is not zero. */
export function factorOut(p: Polynomial): [common: readonly number[], rest: Polynomial] {
  const common = Array.from(p.values(), ({ atoms }) => atoms).reduce(commonAtoms);
  return [common, product(p, monomial(1, ...invertAtoms(common)))];
}

export function invertAtoms(atoms: readonly number[]): number[] {
  return atoms.map((atom) => -atom).reverse();
}

export function constantOf(p: Polynomial): number | undefined {
  if (p.size === 0) return 0;
  return p.size === 1 ? p.get('')?.factor : undefined;
}

/** The number c for which a = c b, if there is one and b is not zero. */
export function proportion(a: Polynomial, b: Polynomial): number | undefined {
  if (a.size !== b.size) return undefined;
  let ratio: number | undefined;
  for (const [key, { factor }] of b) {
    const own = (a.get(key)?.factor ?? NaN) / factor;
    ratio ??= own;
    if (!(Math.abs(own - ratio) <= CANCELLED * Math.abs(ratio))) return undefined;
  }
  return ratio;
}

/** p as a sum of products of the chosen atoms, each with a polynomial in the others. */
export function groupBy(
  p: Polynomial,
  chosen: (atom: number) => boolean,
): { atoms: number[]; rest: Polynomial }[] {
  const groups = new Map<string, { atoms: number[]; rest: Map<string, Monomial> }>();
  for (const { factor, atoms: all } of p.values()) {
    const [atoms, others] = [all.filter(chosen), all.filter((atom) => !chosen(atom))];
    const group = groups.get(atoms.join()) ?? { atoms, rest: new Map<string, Monomial>() };
    group.rest.set(others.join(), { factor, atoms: others });
    groups.set(atoms.join(), group);
  }
  return [...groups.values()];
}

/** Finds, among the polynomials that it has been shown, one that a new one is a multiple of. */
export class Multiples<T> {
  private readonly buckets = new Map<string, { p: Polynomial; item: T }[]>();

  /** `accepts` may refuse a multiple that the factors show. */
  constructor(
    private readonly accepts: (p: Polynomial, ratio: number, known: Polynomial) => boolean = () =>
      true,
  ) {}

  /** p = ratio · (the item's polynomial). `make` gives a new item and the multiple of p that it stands for. */
  find(p: Polynomial, make: () => [item: T, p: Polynomial]): { item: T; ratio: number } {
    const key = [...p.keys()].sort().join(' ');
    const bucket = this.buckets.get(key) ?? [];
    this.buckets.set(key, bucket);
    for (const known of bucket) {
      const ratio = proportion(p, known.p);
      if (ratio !== undefined && this.accepts(p, ratio, known.p)) {
        return { item: known.item, ratio };
      }
    }
    const [item, own] = make();
    bucket.push({ p: own, item });
    return { item, ratio: proportion(p, own) ?? 1 };
  }
}

/** p divided by its factor of largest magnitude. */
export function normalised(p: Polynomial): Polynomial {
  let largest = 0;
  for (const { factor } of p.values()) if (Math.abs(factor) > Math.abs(largest)) largest = factor;
  return collect(
    Array.from(p.values(), ({ factor, atoms }) => ({ factor: factor / largest, atoms })),
  );
}
