import { gather } from '@ritz/linalg';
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
  const { coefficient, vector, magnitude, worst } = term;
  if (worst === undefined) return term;
  const needed = Math.max(...worst.map((own) => innerProduct.dualNorm(gather(own, kept))));
  const scale = Math.min(needed / (unit * innerProduct.dualNormOfMagnitude(magnitude)), 1);
  return { coefficient, vector, magnitude: magnitude.map((entry) => scale * entry) };
}
