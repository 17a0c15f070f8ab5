// Assembly's pieces of each term, measured against those of the operator at the box's centre.
import { addScaled } from '@ritz/linalg';
import type { Subdomains } from '@ritz/problem';

/** A term against C, the sum at the centre of all the terms that have pieces. */
export interface RelativePieces {
  /** The order of each tensor. */
  readonly orders: readonly number[];
  /** Each piece's W T Wᵀ, where W makes the identity of C's tensor. */
  readonly tensors: Float64Array;
  /** Assembly's rounding of the term is under this times the system's `unit` and C's diagonal. */
  readonly rounding: number;
}

/** For each term that has them, unless C is not definite on every piece. */
export function relativePieces(
  pieces: Subdomains['pieces'],
  theta: readonly number[],
): (RelativePieces | undefined)[] {
  if (pieces === undefined) return [];
  const { orders } = pieces;
  const centre = new Float64Array(orders.reduce((sum, order) => sum + order * order, 0));
  pieces.tensors.forEach((own, q) => own && addScaled(centre, theta[q], own));
  const whitenings: number[][][] = [];
  for (const t of blocks(orders, centre)) {
    const rows = whitening(t);
    if (rows === undefined) return [];
    whitenings.push(rows);
  }
  const whitened = (tensors: Float64Array, size?: (x: number) => number): number[][][] =>
    blocks(orders, tensors).map((t, k) =>
      whitenings[k].map((a) => whitenings[k].map((b) => form(t, a, b, size))),
    );
  return pieces.tensors.map((own, q) => {
    if (own === undefined) return undefined;
    const largest = whitened(pieces.magnitudes[q]!, Math.abs)
      .flat()
      .reduce(
        (most, row) =>
          Math.max(
            most,
            row.reduce((sum, entry) => sum + entry),
          ),
        0,
      );
    const tensors = Float64Array.from(whitened(own).flat(2));
    return { orders, tensors, rounding: pieces.rounding * largest };
  });
}

/** Those of Σ weight · term. */
export function combinePieces(
  parts: readonly (readonly [number, RelativePieces | undefined])[],
): RelativePieces | undefined {
  const [[, first]] = parts;
  if (!first) return undefined;
  const sum = { ...first, tensors: new Float64Array(first.tensors.length), rounding: 0 };
  for (const [weight, own] of parts) {
    if (!own) return undefined;
    addScaled(sum.tensors, weight, own.tensors);
    sum.rounding += Math.abs(weight) * own.rounding;
  }
  return sum;
}

/** By Gershgorin's theorem, sign · term ≤ this · C, but for rounding. It is not negative. */
export function largestOnPieces({ orders, tensors }: RelativePieces, sign: number): number {
  let [largest, at] = [0, 0];
  for (const order of orders) {
    for (let i = 0; i < order; i++) {
      let edge = 0;
      for (let j = 0; j < order; j++, at++)
        edge += i === j ? sign * tensors[at] : Math.abs(tensors[at]);
      largest = Math.max(largest, edge);
    }
  }
  return largest;
}

/** The rows of W, the inverse of a tensor's Cholesky factor, if it has one. */
export function whitening(t: readonly (readonly number[])[]): number[][] | undefined {
  const rows: number[][] = [];
  for (const i of t.keys()) {
    let row = t.map((_, j) => Number(i === j));
    for (const earlier of rows) {
      const along = form(t, earlier, row);
      row = row.map((entry, j) => entry - along * earlier[j]);
    }
    const length = Math.sqrt(form(t, row, row));
    if (!(length > 0)) return undefined;
    rows.push(row.map((entry) => entry / length));
  }
  return rows;
}

/** aᵀ T b, with each product taken by its `size`. */
export function form(
  t: readonly (readonly number[])[],
  a: readonly number[],
  b: readonly number[],
  size = (x: number): number => x,
): number {
  return a.reduce((sum, ai, i) => b.reduce((s, bj, j) => s + size(ai * t[i][j] * bj), sum), 0);
}

function blocks(orders: readonly number[], tensors: Float64Array): number[][][] {
  let at = 0;
  return orders.map((length) =>
    Array.from({ length }, () => Array.from(tensors.subarray(at, (at += length)))),
  );
}
