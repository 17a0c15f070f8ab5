// Sharpens what the bounds allow for an interpolation's remainder, from the remainders that were seen.
import { gather, packColumns, type PackedColumns, type Panel } from '@ritz/linalg';
import type { PreparedSystem, PreparedVector } from '../prepare/prepared-system.ts';
import type { InnerProduct } from './inner-product.ts';

/**
 * A magnitude takes no account of signs, and an interpolation's remainder changes its sign often. So the
 * magnitude that stands for one is scaled down to the dual norm of the worst remainders themselves.
 */
export function withSharpDoubt(
  term: PreparedVector,
  { kept, unit }: PreparedSystem,
  innerProduct: InnerProduct,
): PreparedVector {
  const { magnitude, worst } = term;
  if (worst === undefined) return term;
  const needed = Math.max(...worst.map((own) => innerProduct.dualNorm(gather(own, kept))));
  const scale = Math.min(needed / (unit * innerProduct.dualNormOfMagnitude(magnitude)), 1);
  return { ...term, magnitude: magnitude.map((entry) => scale * entry) };
}

/**
 * An output's error from a remainder R is pᵀR, and a smooth adjoint p sees little of R's norm. For each term
 * of a load that stands for one, this gives the share of its allowance that each vector of a growing basis sees.
 */
export function remainderShares(
  { kept }: PreparedSystem,
  load: readonly PreparedVector[],
  allowanceOf: (term: number) => number,
  basis: Panel,
): (() => PackedColumns) | undefined {
  if (!load.some(({ worst }) => worst)) return undefined;
  const shares = load.map((): number[] => []);
  return () => {
    load.forEach(({ worst }, q) => {
      while (worst && shares[q].length < basis.size) {
        const vector = basis.column(shares[q].length);
        const seen = worst.map((own) => kept.reduce((sum, i, k) => sum + own[i] * vector[k], 0));
        shares[q].push(Math.min(Math.max(...seen.map(Math.abs)) / allowanceOf(q), 1));
      }
    });
    return packColumns(shares.map((own) => Float64Array.from(own)));
  };
}
