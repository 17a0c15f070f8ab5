// Shortens a long sum Σ θ_q M_q whose coefficients are nearly dependent. Some coefficients are kept,
// and each other one is replaced by a combination of them. The samples only guide that choice: what
// it leaves over is evaluated at every query, and added to the bounds.
import { format, Program, type Expression } from '@ritz/expression';
import {
  addScaled,
  divideBy,
  dot,
  norm,
  packColumns,
  SharedPattern,
  type SparseMatrix,
} from '@ritz/linalg';
import type { MergedTerms } from '@ritz/online';
import { combinePieces } from '../prepare/pieces.ts';
import type { PreparedMatrix, PreparedVector } from '../prepare/prepared-system.ts';
import type { Point } from '../sampling.ts';

/** A shorter sum is left alone, and so is one that would keep more than this share of its terms. */
const FEWEST_TERMS = 13;
const LARGEST_SHARE_KEPT = 0.8;
/** Keeping a term for its size may make the weights, and so their round-off, this many times larger. */
const MOST_FAVOUR = 100;

/** A sum's terms, and the record of those that were merged into them. */
export interface Expansion<Term> {
  readonly terms: readonly Term[];
  readonly merged?: MergedTerms;
}

export interface MergeRule<Term> {
  readonly samples: (count: number) => readonly Point[];
  /** The share of a coefficient that may be left over. */
  readonly tolerance: number;
  readonly combine: (coefficient: Expression, parts: readonly [number, Term][]) => Term;
  /** An upper bound, in X. */
  readonly norm: (term: Term) => number;
  /** A merged term spreads its entries to the kept ones, so those with many are kept first. */
  readonly entries?: (term: Term) => number;
  /** Such terms are merged only with each other. */
  readonly isApart?: (term: Term) => boolean;
}

export function mergeTerms<Term extends { readonly coefficient: Expression }>(
  terms: readonly Term[],
  rule: MergeRule<Term>,
): Expansion<Term> {
  if (terms.length < FEWEST_TERMS) return { terms };
  const { isApart, entries = () => 1 } = rule;
  const rows = sampleCoefficients(terms, rule.samples(3 * terms.length + 100)).map((row, q) => {
    if (isApart === undefined) return row;
    const wider = new Float64Array(2 * row.length);
    wider.set(row, isApart(terms[q]) ? row.length : 0);
    return wider;
  });
  const least = Math.max(...terms.map(entries)) / MOST_FAVOUR;
  const favour = terms.map((term) => Math.max(entries(term), least));
  const { kept, weights } = skeleton(rows, favour, rule.tolerance);
  if (kept.length === 0 || kept.length > LARGEST_SHARE_KEPT * terms.length) return { terms };
  const others = [...terms.keys()].filter((j) => !kept.includes(j));
  return {
    terms: kept.map((q, k) =>
      rule.combine(terms[q].coefficient, [
        [1, terms[q]],
        ...others.flatMap((j): [number, Term][] =>
          weights[j][k] === 0 ? [] : [[weights[j][k], terms[j]]],
        ),
      ]),
    ),
    merged: {
      coefficients: others.map((j) => format(terms[j].coefficient)),
      weights: packColumns(others.map((j) => weights[j])),
      norms: Float64Array.from(others, (j) => rule.norm(terms[j])),
    },
  };
}

export function combineMatrices(
  coefficient: Expression,
  parts: readonly [number, PreparedMatrix][],
): PreparedMatrix {
  const shared = new SharedPattern(parts.map(([, { magnitude }]) => magnitude));
  const sum = (side: 'matrix' | 'transposed' | 'symmetricPart'): SparseMatrix =>
    shared.combine(parts.map(([weight, term]) => [weight, term[side]]));
  const symmetricPart = sum('symmetricPart');
  const symmetric = parts.every(([, { matrix, transposed }]) => matrix === transposed);
  return {
    coefficient,
    symmetricPart,
    roundings: parts.every(([, own]) => own.roundings === 1) ? parts.length + 2 : undefined,
    pieces: combinePieces(parts.map(([weight, term]) => [weight, term.pieces])),
    matrix: symmetric ? symmetricPart : sum('matrix'),
    transposed: symmetric ? symmetricPart : sum('transposed'),
    magnitude: shared.combine(parts.map(([weight, term]) => [Math.abs(weight), term.magnitude])),
  };
}

export function combineVectors(
  coefficient: Expression,
  parts: readonly [number, PreparedVector][],
): PreparedVector {
  const [vector, magnitude] = [0, 1].map(() => new Float64Array(parts[0][1].vector.length));
  const termsInRow = new Int32Array(vector.length);
  for (const [weight, term] of parts) {
    addScaled(vector, weight, term.vector);
    addScaled(magnitude, Math.abs(weight), term.magnitude);
    term.magnitude.forEach((entry, i) => (termsInRow[i] += Number(entry > 0)));
  }
  // The rounding unit is at least 16 ε/2, and this sum takes ε/2 for each term.
  return { coefficient, vector, magnitude: magnitude.map((m, i) => m * (1 + termsInRow[i] / 16)) };
}

function sampleCoefficients(
  terms: readonly { coefficient: Expression }[],
  samples: readonly Point[],
): Float64Array[] {
  const program = new Program(
    terms.map(({ coefficient }) => coefficient),
    samples[0].length,
  );
  const rows = terms.map(() => new Float64Array(samples.length));
  samples.forEach((point, m) => {
    program.run(point);
    rows.forEach((row, q) => (row[m] = program.values[q]));
  });
  return rows;
}

/**
 * Rows that span the rest, and each row's weights on them. It is Gram-Schmidt, whose pivot is the row
 * with the most left, times its `favour`.
 */
function skeleton(
  rows: readonly Float64Array[],
  favour: readonly number[],
  tolerance: number,
): { kept: number[]; weights: Float64Array[] } {
  const lengths = rows.map((row) => norm(row) || 1);
  const rests = rows.map((row, q) => divideBy(row.slice(), lengths[q]));
  const coordinates = rows.map((): number[] => []);
  const kept: number[] = [];
  const directions: Float64Array[] = [];
  while (kept.length <= LARGEST_SHARE_KEPT * rows.length) {
    const merits = rests.map((rest, q) => {
      const left = kept.includes(q) ? 0 : norm(rest);
      return left <= tolerance ? 0 : favour[q] * left;
    });
    const pivot = merits.indexOf(Math.max(...merits));
    if (!(merits[pivot] > 0)) break;
    const direction = rests[pivot].slice();
    for (const earlier of directions) addScaled(direction, -dot(earlier, direction), earlier);
    directions.push(divideBy(direction, norm(direction)));
    kept.push(pivot);
    rests.forEach((rest, q) => {
      const along = dot(direction, rest);
      addScaled(rest, -along, direction);
      coordinates[q].push(along);
    });
  }
  const weights = coordinates.map((own, q) => {
    const x = Float64Array.from(own);
    for (let k = kept.length - 1; k >= 0; k--) {
      // A weight that would only explain round-off is left at zero, which keeps terms sparse.
      x[k] = Math.abs(x[k]) < tolerance / 100 ? 0 : x[k] / coordinates[kept[k]][k];
      addScaled(x.subarray(0, k), -x[k], coordinates[kept[k]]);
    }
    return x.map((weight, k) => (weight * lengths[q]) / lengths[kept[k]]);
  });
  return { kept, weights };
}
