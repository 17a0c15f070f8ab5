// Writes many functions of the parameters as combinations of a few of them.
import { largestMagnitude } from '@ritz/linalg';
import { agrees, errorScales, MERGE_TOLERANCE } from './agreement.ts';
import type { Algebra } from './algebra.ts';
import { dependentRows, type SparseVector } from './elimination.ts';
import { magnitude, normalForm } from './normal-form.ts';
import { Multiples, normalised, proportion, type Polynomial } from './polynomial.ts';

/** One function of the few, and its share in each of the many that it is a part of. */
export interface Merged {
  readonly coefficient: Polynomial;
  readonly shares: (readonly [index: number, share: number])[];
}

/** How much larger than a function the terms of its combination may be. */
const MOST_CANCELLATION = 100;
/** Simple functions are taken first, but none while a far more independent one is left. */
const PIVOT_THRESHOLDS = [0.1, 1e-2, 1e-4, 1e-8, MERGE_TOLERANCE];

/** Merges multiples of one another only, which keeps semidefinite terms semidefinite. */
export function mergeMultiples(algebra: Algebra, functions: readonly Polynomial[]): Merged[] {
  const merged: Merged[] = [];
  const known = new Multiples<Merged>((p, ratio, q) => agrees(algebra, p, ratio, q));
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
  /** At the samples. */
  readonly values: Float64Array;
  /** The factors of its normal form, by the numbers of the monomials. */
  readonly form: SparseVector;
  /** The magnitude of the largest monomial, and each one's over that, with its sign. */
  readonly size: number;
  readonly scaled: SparseVector;
}

type Combination = readonly (readonly [basis: Row, weight: number])[];

/** Merges every linear relation that elimination on the monomials shows, and that is safe to use. */
export function mergeDependent(algebra: Algebra, functions: readonly Polynomial[]): Merged[] {
  const columns = new Map<string, Column>();
  const rows = mergeMultiples(algebra, functions).map((term) => toRow(algebra, term, columns));
  const relations = dependentRows(
    rows.map(({ scaled }) => scaled),
    rows.map(({ size }) => size),
    columns.size,
    PIVOT_THRESHOLDS,
  );
  const dependent = new Set<Row>();
  for (const [index, { places, values }] of relations) {
    const row = rows[index];
    const found = Array.from(places, (place, k) => [rows[place], values[k]] as const);
    const combination = [found, withoutNoise(row, found)].find(
      (own) => identityGap(row, own, columns.size) <= MERGE_TOLERANCE,
    );
    if (!combination || !isSafe(row, combination)) continue;
    algebra.lose(2 * identityGap(row, combination, columns.size));
    dependent.add(row);
    for (const [{ term }, weight] of combination) {
      for (const [given, share] of row.term.shares) term.shares.push([given, share * weight]);
    }
  }
  return rows.filter((row) => !dependent.has(row)).map(({ term }) => term);
}

/** A monomial's number, and its magnitude with a factor of 1. */
interface Column {
  readonly place: number;
  readonly unit: number;
}

function toRow(algebra: Algebra, term: Merged, columns: Map<string, Column>): Row {
  const form = normalForm(algebra, term.coefficient);
  const own = Array.from(form, ([key, { atoms }]) => {
    const column = columns.get(key) ?? {
      place: columns.size,
      unit: magnitude(algebra, { factor: 1, atoms }),
    };
    columns.set(key, column);
    return column;
  });
  const places = Int32Array.from(own, ({ place }) => place);
  const factors = Float64Array.from(form.values(), ({ factor }) => factor);
  const entries = factors.map((factor, k) => factor * own[k].unit);
  const size = largestMagnitude(entries);
  return {
    term,
    values: algebra.atSamples(term.coefficient),
    form: { places, values: factors },
    size,
    scaled: { places, values: entries.map((entry) => entry / size) },
  };
}

/** Weights that only rounding left would bring in monomials that the function lacks. */
function withoutNoise({ size }: Row, combination: Combination): Combination {
  return combination.filter(
    ([basis, weight]) => !(Math.abs(weight) * basis.size <= MERGE_TOLERANCE * size),
  );
}

/** Each monomial must match, since one that is negligible at the box's far end may lead elsewhere. */
function identityGap(row: Row, combination: Combination, columns: number): number {
  const [rests, sizes] = [new Float64Array(columns), new Float64Array(columns)];
  const parts = [[row, -1] as const, ...combination];
  for (const [{ form }, weight] of parts) {
    form.places.forEach((place, k) => {
      rests[place] += weight * form.values[k];
      sizes[place] += Math.abs(weight * form.values[k]);
    });
  }
  return rests.reduce(
    (most, rest, place) => (rest === 0 ? most : Math.max(most, Math.abs(rest) / sizes[place])),
    0,
  );
}

function isSafe({ values }: Row, combination: Combination): boolean {
  return errorScales(values).every((size, s) => {
    let [total, spread] = [0, 0];
    for (const [basis, weight] of combination) {
      total += weight * basis.values[s];
      spread += Math.abs(weight * basis.values[s]);
    }
    return (
      spread <= MOST_CANCELLATION * size && Math.abs(total - values[s]) <= MERGE_TOLERANCE * size
    );
  });
}
