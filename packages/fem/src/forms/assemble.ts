// From integrals to the terms of an affine expansion.
import { formatPath, InputError, type FieldPath } from '@ritz/errors';
import type { Expression } from '@ritz/expression';
import { largestMagnitude, type SparseMatrix } from '@ritz/linalg';
import type { Algebra } from '../algebra/algebra.ts';
import { mergeDependent, mergeMultiples, type Merged } from '../algebra/merge.ts';
import {
  CANCELLED,
  collect,
  monomial,
  scale,
  sum,
  type Polynomial,
} from '../algebra/polynomial.ts';
import type { Domain } from './domain.ts';
import { blocksOf, integrate, type Integrated } from './integrate.ts';
import type { Patch } from './patch.ts';
import { Pattern, type Coupling } from './pattern.ts';
import { massSign, piecesOf, type Pieces } from './pieces.ts';
import { productsOf, type Integral, type Product } from './products.ts';
import { checkResolved } from './resolution.ts';
import { unknownsOf } from './unknowns.ts';

interface Term {
  readonly label: string;
  readonly coefficient: Expression;
}
export type MatrixTerm = Term & { readonly matrix: SparseMatrix; readonly sign?: number };
export type VectorTerm = Term & {
  readonly vector: Float64Array;
  readonly doubt?: Float64Array;
  readonly worst?: readonly Float64Array[];
};
export type RegroupedTerm = MatrixTerm & { readonly written: Expression };
type MergedPart = Integrated & { readonly written: Polynomial };

/** coefficient(μ) times some entries of a vector or matrix. */
export interface Entries {
  readonly coefficient: Polynomial;
  readonly places: Int32Array;
  readonly values: Float64Array;
  readonly mirrored?: boolean;
}

/** A term, and its share in each of the parts that it was made of. */
interface Built<T> {
  readonly term: T;
  readonly shares: Merged['shares'];
}

const MOST_TERMS = 1000;
/** Bounds the work of merging. */
const MOST_PRODUCTS = 100_000;

/** The number, vector and matrix that a sum of integrals holds, for every parameter point. */
export class Assembly {
  /** The parts of the matrix. */
  readonly bilinear: readonly Integrated[];
  private readonly products: readonly Product[];
  private readonly pattern: Pattern;

  /** `path` names the sum in labels and messages. */
  constructor(
    private readonly domain: Domain,
    integrals: readonly Integral[],
    private readonly path: FieldPath,
  ) {
    const { algebra, space } = domain;
    this.products = integrals.flatMap((integral) => productsOf(algebra, integral));
    if (this.products.length > MOST_PRODUCTS) throw tooManyTerms(path, this.products.length);
    const couplings = blocksOf(this.ofRank(2)).map(([first]) => couplingOf(domain, first));
    this.pattern = new Pattern(couplings.length > 0 ? space.size : 0, couplings);
    this.bilinear = integrate(domain, this.ofRank(2), this.pattern);
  }

  /** The number, and the size of the parts of its terms that cancelled in it. */
  constant(): { total: Polynomial; cancelled: Polynomial } {
    const parts = integrate(this.domain, this.ofRank(0), { length: 1, place: () => 0 });
    const { algebra } = this.domain;
    const terms = parts.flatMap(({ coefficient, values, magnitude }) =>
      Array.from(algebra.expand(coefficient).values(), ({ factor, atoms }) => ({
        atoms,
        factor: factor * values[0],
        size: Math.abs(factor) * magnitude,
      })),
    );
    const total = collect(terms);
    const sizes = collect(terms.map(({ atoms, size }) => ({ atoms, factor: size })));
    return {
      total: collect(
        Array.from(total.values(), (term) => ({ ...term, factor: tidy(algebra, term.factor) })),
      ),
      cancelled: new Map(
        [...sizes].filter(
          ([key, { factor }]) => factor > 2 * Math.abs(total.get(key)?.factor ?? 0),
        ),
      ),
    };
  }

  vectors(): VectorTerm[] {
    const places = { length: this.domain.space.size, place: (row: number) => row };
    const parts = integrate(this.domain, this.ofRank(1), places);
    checkResolved(this.domain, parts);
    return vectorTerms(this.domain, parts, this.path);
  }

  /** Terms with independent coefficients; or, to keep them semidefinite, with no two proportional. */
  matrices(merge: 'dependent' | 'multiples' = 'dependent'): MatrixTerm[] {
    return this.mergedMatrices(this.bilinear, merge).map(({ term }) => term);
  }

  /**
   * The `matrices`, and the parts with the coefficients that merging has left them. Each term's
   * coefficient is one atom there, so that no later merge can change it.
   */
  operator(): { terms: MatrixTerm[]; parts: MergedPart[]; pieces: Pieces } {
    const merged = this.mergedMatrices(this.bilinear, 'dependent');
    const shared = this.bilinear.map((): Polynomial[] => []);
    for (const { term, shares } of merged) {
      const atom = this.domain.algebra.atom({ kind: 'parameters', expression: term.coefficient });
      for (const [index, share] of shares) shared[index].push(scale(share, atom));
    }
    return {
      terms: merged.map(({ term }) => term),
      pieces: piecesOf(
        this.bilinear,
        merged.map(({ shares }) => shares),
      ),
      parts: this.bilinear.map((part, k) => ({
        ...part,
        coefficient: sum(...shared[k]),
        written: part.coefficient,
      })),
    };
  }

  /**
   * Some of the operator's parts, as terms with independent coefficients; or, to keep them
   * semidefinite, with no two proportional.
   */
  regrouped(parts: readonly MergedPart[], merge: 'dependent' | 'multiples'): RegroupedTerm[] {
    return this.mergedMatrices(parts, merge).map(({ term, shares: [[first, share]] }) => ({
      ...term,
      written: this.domain.algebra.toExpression(scale(1 / share, parts[first].written)),
    }));
  }

  /** Σ share · part. */
  matrix(parts: readonly (readonly [share: number, part: Entries])[]): SparseMatrix {
    const [plain, half] = [0, 1].map(() => new Float64Array(this.pattern.length));
    for (const [share, part] of parts) addEntries(part.mirrored ? half : plain, share, part);
    return this.pattern.matrix(plain, half);
  }

  private mergedMatrices(
    parts: readonly Integrated[],
    merge: 'dependent' | 'multiples',
  ): Built<MatrixTerm>[] {
    const merger = merge === 'dependent' ? mergeDependent : mergeMultiples;
    return terms(this.domain, parts, merger, this.path, ({ shares }) => {
      const matrix = this.matrix(shares.map(([index, share]) => [share, parts[index]]));
      return [{ matrix, sign: massSign(parts, shares) }, matrix.values];
    });
  }

  private ofRank(rank: number): Product[] {
    return this.products.filter(({ jets }) => jets.length === rank);
  }
}

function couplingOf(domain: Domain, { integral: { patch }, jets }: Product): Coupling {
  if (!jets.some(({ jump }) => jump)) {
    const [rows, columns] = jets.map(({ component }) => domain.space.components[component]);
    return { cells: patch.cells, components: [rows, columns] };
  }
  // A cell may have several facets in the patch, so these go by facet.
  const [rows, columns] = jets.map((jet) => {
    const ofCells = unknownsOf(domain, patch, jet);
    return { ofCells, perCell: ofCells.length / patch.cells.length, offset: 0 };
  });
  return { cells: [...patch.cells.keys()], components: [rows, columns] };
}

/** ∫ integrand, for one without the solution. */
export function totalOf(
  domain: Domain,
  patches: readonly Patch[],
  integrand: (patch: Patch) => Polynomial = () => monomial(1),
  path: FieldPath = ['physics'],
): Polynomial {
  const integrals = patches.map((patch) => ({ patch, integrand: integrand(patch), path }));
  return new Assembly(domain, integrals, path).constant().total;
}

export function vectorTerms(
  domain: Domain,
  parts: readonly Entries[],
  path: FieldPath,
): VectorTerm[] {
  return terms(domain, parts, mergeDependent, path, ({ shares }) => {
    const vector = new Float64Array(domain.space.size);
    for (const [index, share] of shares) addEntries(vector, share, parts[index]);
    return [{ vector }, vector];
  }).map(({ term }) => term);
}

function terms<T>(
  { algebra }: Domain,
  parts: readonly Entries[],
  merge: typeof mergeDependent,
  path: FieldPath,
  build: (term: Merged) => [T, Float64Array],
): Built<Term & T>[] {
  const merged = merge(
    algebra,
    parts.map(({ coefficient }) => coefficient),
  );
  if (merged.length > MOST_TERMS) throw tooManyTerms(path, merged.length);
  const sizes = parts.map(({ values }) => largestMagnitude(values));
  return merged.flatMap((term) => {
    const [built, values] = build(term);
    const size = term.shares.reduce((most, [k, by]) => Math.max(most, Math.abs(by) * sizes[k]), 0);
    const largest = largestMagnitude(values);
    if (!Number.isFinite(largest)) {
      throw new InputError(`${formatPath(path)}: it overflows double precision; rescale it`);
    }
    if (largest <= CANCELLED * size) {
      algebra.lose(largest / size);
      return [];
    }
    const coefficient = algebra.toExpression(term.coefficient);
    return { term: { ...built, label: formatPath(path), coefficient }, shares: term.shares };
  });
}

/** A sum over cells misses a short decimal, such as a drawn shape's volume, by its rounding. */
function tidy(algebra: Algebra, value: number): number {
  const short = Number(value.toPrecision(9));
  const gap = Math.abs(short / value - 1);
  if (gap > CANCELLED) return value;
  algebra.lose(gap);
  return short;
}

function addEntries(total: Float64Array, share: number, { places, values }: Entries): void {
  for (let k = 0; k < places.length; k++) total[places[k]] += share * values[k];
}

function tooManyTerms(path: FieldPath, count: number): InputError {
  return new InputError(
    `${formatPath(path)}: this needs ${count} affine terms, over the limit of ${MOST_TERMS}; ` +
      'each piece that moves in its own way adds some, as does each facet of a curved boundary ' +
      'that carries data while it is stretched, so simplify the shape or the data',
  );
}
