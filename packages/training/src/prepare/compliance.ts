import {
  findUndefinedPoint,
  format,
  ratio,
  scaled,
  UNDERFLOW,
  type Expression,
  type Parameter,
} from '@ritz/expression';
import type { PreparedVector } from './prepared-system.ts';

/** Within the round-off that the bounds allow for a vector. */
const SAME = 4 * Number.EPSILON;

/** κ(μ), if l(μ) = κ(μ) f(μ) term by term, and κ is defined on the whole box. */
export function complianceFactor(
  linear: readonly PreparedVector[],
  load: readonly PreparedVector[],
  parameters: readonly Parameter[],
): Expression | undefined {
  if (linear.length !== load.length || load.length === 0) return undefined;
  const candidates = load.flatMap((f) => factor(linear[0], f) ?? []);
  const kappa = candidates.find(({ scale, shape }) => {
    const unmatched = new Set(load);
    return linear.every((l) => {
      const partner = [...unmatched].find((f) => {
        const own = factor(l, f);
        return (
          own &&
          Math.abs(own.scale - scale) <= SAME * Math.abs(scale) &&
          format(own.shape) === format(shape)
        );
      });
      return partner !== undefined && unmatched.delete(partner);
    });
  });
  return kappa && findUndefinedPoint(kappa.shape, parameters) === undefined
    ? scaled(kappa.scale, kappa.shape)
    : undefined;
}

function factor(
  l: PreparedVector,
  f: PreparedVector,
): { scale: number; shape: Expression } | undefined {
  const largest = f.vector.reduce(
    (best, entry, i) => (Math.abs(entry) > Math.abs(f.vector[best]) ? i : best),
    0,
  );
  const multiple = l.vector[largest] / f.vector[largest];
  // In the load's units, since it is the load's allowance that has to cover the difference.
  const proportional = f.vector.every(
    (entry, i) =>
      Math.abs(l.vector[i] / multiple - entry) <= SAME * (Math.abs(entry) + UNDERFLOW) &&
      l.magnitude[i] / Math.abs(multiple) <= (1 + 2 * SAME) * f.magnitude[i] + UNDERFLOW,
  );
  const { scale, shape } = ratio(l.coefficient, f.coefficient);
  const size = Math.abs(scale * multiple);
  return proportional && size > UNDERFLOW && size < Infinity
    ? { scale: scale * multiple, shape }
    : undefined;
}
