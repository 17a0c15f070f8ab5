import {
  findUndefinedPoint,
  format,
  ratio,
  scaled,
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
  const proportional = l.vector.every(
    (entry, i) =>
      Math.abs(entry - multiple * f.vector[i]) <= SAME * Math.abs(entry) &&
      l.magnitude[i] <= (1 + 2 * SAME) * Math.abs(multiple) * f.magnitude[i],
  );
  const { scale, shape } = ratio(l.coefficient, f.coefficient);
  return proportional && Number.isFinite(scale * multiple)
    ? { scale: scale * multiple, shape }
    : undefined;
}
