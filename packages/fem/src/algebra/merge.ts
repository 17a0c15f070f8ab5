// Writes many functions of the parameters as combinations of a few of them.
import type { Algebra } from './algebra.ts';
import { magnitude, normalForm } from './normal-form.ts';
import { Multiples, normalised, proportion, type Polynomial } from './polynomial.ts';

/** One function of the few, and its share in each of the many that it is a part of. */
export interface Merged {
  readonly coefficient: Polynomial;
  readonly shares: (readonly [index: number, share: number])[];
}

/** The relative error to which a combination must give the function that it stands for. */
export const MERGE_TOLERANCE = 1e-12;
/** How much larger than a function the terms of its combination may be. */
const MOST_CANCELLATION = 100;
/** Simple functions are taken first, but none while a far more independent one is left. */
const PIVOT_THRESHOLDS = [0.1, 1e-2, 1e-4, 1e-8, MERGE_TOLERANCE];

/** Merges multiples of one another only, which keeps semidefinite terms semidefinite. */
export function mergeMultiples(algebra: Algebra, functions: readonly Polynomial[]): Merged[] {
  const merged: Merged[] = [];
  const known = new Multiples<Merged>();
  functions.forEach((given, index) => {
    const form = normalForm(algebra, given);
    if (form.size === 0) return;
    const p = form.size === 1 ? form : given;
    const { item, ratio } = known.find(form, () => {
      merged.push({ coefficient: normalised(p), shares: [] });
      const by = proportion(p, normalised(p))!;
      const unit = [...form].map(([key, m]) => [key, { ...m, factor: m.factor / by }] as const);
      return [merged[merged.length - 1], new Map(unit)];
    });
    item.shares.push([index, ratio]);
  });
  return merged;
}

interface Row {
  readonly term: Merged;
  readonly values: Float64Array;
  readonly form: Polynomial;
  /** The function's normal form less its combination, relative to the function's size. */
  readonly residual: Map<string, number>;
  readonly size: number;
  readonly combination: Map<Row, number>;
}

/** Merges every linear relation that elimination on the monomials shows, and that is safe to use. */
export function mergeDependent(algebra: Algebra, functions: readonly Polynomial[]): Merged[] {
  const rows = mergeMultiples(algebra, functions).map((term) => toRow(algebra, term));
  const waiting = new Set(rows.toSorted((a, b) => a.residual.size - b.residual.size));
  for (const threshold of PIVOT_THRESHOLDS) {
    for (const row of waiting) {
      const [key, pivot] = largestEntry(row.residual);
      if (Math.abs(pivot) < threshold) continue;
      waiting.delete(row);
      for (const other of waiting) eliminate(other, row, (other.residual.get(key) ?? 0) / pivot);
    }
  }
  for (const row of waiting) if (!isIdentity(row)) dropNoise(row);
  const dependent = new Set([...waiting].filter((row) => isIdentity(row) && isSafe(row)));
  for (const { term, combination } of dependent) {
    for (const [basis, weight] of combination) {
      for (const [index, share] of term.shares) basis.term.shares.push([index, share * weight]);
    }
  }
  return rows.filter((row) => !dependent.has(row)).map(({ term }) => term);
}

function toRow(algebra: Algebra, term: Merged): Row {
  const form = normalForm(algebra, term.coefficient);
  const entries = [...form].map(
    ([key, part]) => [key, Math.sign(part.factor) * magnitude(algebra, part)] as const,
  );
  const size = Math.abs(largestEntry(entries)[1]);
  const residual = new Map(entries.map(([key, value]) => [key, value / size]));
  const values = algebra.atSamples(term.coefficient);
  return { term, values, form, residual, size, combination: new Map() };
}

function largestEntry(entries: Iterable<readonly [string, number]>): readonly [string, number] {
  let best: readonly [string, number] = ['', 0];
  for (const entry of entries) if (Math.abs(entry[1]) > Math.abs(best[1])) best = entry;
  return best;
}

function eliminate(row: Row, pivotRow: Row, multiple: number): void {
  if (multiple === 0) return;
  const addTo = <Key>(entries: Map<Key, number>, key: Key, change: number): void => {
    const value = (entries.get(key) ?? 0) + change;
    if (Math.abs(value) <= 1e-14 * Math.abs(change)) entries.delete(key);
    else entries.set(key, value);
  };
  for (const [key, value] of pivotRow.residual) addTo(row.residual, key, -multiple * value);
  const weight = (multiple * row.size) / pivotRow.size;
  addTo(row.combination, pivotRow, weight);
  for (const [basis, share] of pivotRow.combination) addTo(row.combination, basis, -weight * share);
}

/** Weights that only rounding left would bring in monomials that the function lacks. */
function dropNoise({ combination, size }: Row): void {
  for (const [basis, weight] of combination)
    if (Math.abs(weight) * basis.size <= MERGE_TOLERANCE * size) combination.delete(basis);
}

/** Each monomial must match, since one that is negligible at the box's far end may lead elsewhere. */
function isIdentity({ form, combination }: Row): boolean {
  const sums = new Map<string, { rest: number; size: number }>();
  const add = (weight: number, p: Polynomial): void => {
    for (const [key, { factor }] of p) {
      const { rest = 0, size = 0 } = sums.get(key) ?? {};
      sums.set(key, { rest: rest + weight * factor, size: size + Math.abs(weight * factor) });
    }
  };
  add(-1, form);
  for (const [basis, weight] of combination) add(weight, basis.form);
  return [...sums.values()].every(({ rest, size }) => Math.abs(rest) <= MERGE_TOLERANCE * size);
}

/** A function of one sign, such as a conductivity, must keep its digits where it is smallest too. */
function isSafe({ values, combination }: Row): boolean {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return values.every((value, s) => {
    const size = least > 0 || most < 0 ? Math.abs(value) : Math.max(most, -least);
    let [total, spread] = [0, 0];
    for (const [basis, weight] of combination) {
      total += weight * basis.values[s];
      spread += Math.abs(weight * basis.values[s]);
    }
    return spread <= MOST_CANCELLATION * size && Math.abs(total - value) <= MERGE_TOLERANCE * size;
  });
}
