// What assembly knows of a matrix's eigenvalues. On a patch, the products with one weight w ≥ 0 add
// up to ∫ w ηᵀ T η, where η lists a function's values or its derivatives, and T is a small matrix.
// Whatever order holds between two terms' T on every such piece holds between their matrices.
import type { Merged } from '../algebra/merge.ts';
import { partition } from './domain.ts';
import type { Integrated } from './integrate.ts';
import { keyOf } from './unknowns.ts';

/** A weight that varies less than this leaves a mass matrix far more definite than its rounding. */
const MOST_VARIATION = 1e6;
/** An entry sums at most so many products of one patch. */
const PRODUCTS_ON_A_PATCH = 12;

export interface Pieces {
  /** The order of each piece's T. */
  readonly orders: readonly number[];
  /** For each term, every piece's T by rows, one after another. Undefined if it has other products too. */
  readonly tensors: readonly (Float64Array | undefined)[];
  /** The same with each product's share taken by its magnitude. */
  readonly magnitudes: readonly (Float64Array | undefined)[];
  /**
   * Assembly's rounding is under this, times ε/2, the length of the longest row, and the diagonal of
   * the matrix that the magnitudes give.
   */
  readonly rounding: number;
}

/** The pieces of the terms that these shares of the parts make. */
export function piecesOf(parts: readonly Integrated[], terms: readonly Merged['shares'][]): Pieces {
  const orders: number[] = [];
  const places = new Map<Integrated, [number, number]>();
  let [length, rounding] = [0, 0];
  for (const ofPatch of partition(parts.filter(isSquare), ({ integral }) => integral.patch)) {
    for (const piece of partition(ofPatch, pieceKey)) {
      const keys = piece.map(({ jets }) => jets.map((jet) => `${keyOf(jet)} ${jet.axis}`));
      const jets = [...new Set(keys.flat())];
      piece.forEach((part, k) => {
        const [a, b] = keys[k].map((key) => jets.indexOf(key));
        places.set(part, [length + a * jets.length + b, length + b * jets.length + a]);
        // A node is in at most twice as many cells as its row is long.
        rounding = Math.max(rounding, 2 * (part.points + PRODUCTS_ON_A_PATCH) * part.nodes);
      });
      orders.push(jets.length);
      length += jets.length ** 2;
    }
  }
  const sums = (size: (share: number) => number): Pieces['tensors'] =>
    terms.map((shares) => {
      if (!shares.every(([k]) => places.has(parts[k]))) return undefined;
      const tensors = new Float64Array(length);
      for (const [k, share] of shares)
        for (const place of places.get(parts[k])!) tensors[place] += size(share * signOf(parts[k]));
      return tensors;
    });
  return { orders, tensors: sums((share) => share), magnitudes: sums(Math.abs), rounding };
}

/** 1 or −1 if the sum is a mass matrix, or the negative of one, which rounding leaves semidefinite. */
export function massSign(
  parts: readonly Integrated[],
  shares: Merged['shares'],
): number | undefined {
  const signs = new Set(
    shares.map(([k, share]) => {
      const { jets, range, integral } = parts[k];
      const [least, most] = range.map(Math.abs).sort((a, b) => a - b);
      const isMass =
        isSquare(parts[k]) &&
        jets[0].axis < 0 &&
        jets[0].component === jets[1].component &&
        !jets.some(({ jump }) => jump) &&
        integral.patch.support.kind !== 'point' &&
        most < MOST_VARIATION * least;
      return isMass ? Math.sign(share * signOf(parts[k])) : undefined;
    }),
  );
  return signs.size === 1 ? [...signs][0] : undefined;
}

/** Whether it is a symmetric product of two values or of two derivatives, with a weight of one sign. */
function isSquare({ mirrored, range, jets }: Integrated): boolean {
  return mirrored && !(range[0] < 0 && range[1] > 0) && jets[0].axis < 0 === jets[1].axis < 0;
}

function signOf({ range }: Integrated): number {
  return range[1] > 0 ? 1 : -1;
}

/** The products of a piece have the same weight and the same points of quadrature. */
function pieceKey({ weight, jets, points }: Integrated): string {
  const monomials = Array.from(weight, ([key, { factor }]) => `${factor} ${key}`);
  return [jets[0].axis < 0, points, ...monomials.sort()].join();
}
