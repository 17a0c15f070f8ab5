// The Gram matrices of norms, on the shape at the centre of the parameter box.
import { evaluate } from '@ritz/expression';
import type { SparseMatrix } from '@ritz/linalg';
import { difference, dot, product, sum, type Polynomial } from '../algebra/polynomial.ts';
import { Assembly } from '../forms/assemble.ts';
import type { Domain } from '../forms/domain.ts';
import type { Patch, Scalar } from '../forms/patch.ts';
import type { Integral } from '../forms/products.ts';

/** The integrand of an inner product. */
export type Pairing = (u: Scalar, v: Scalar, patch: Patch) => Polynomial;

export const byValue: Pairing = (u, v) => product(u.value, v.value);

/** On a facet, the part of the gradient that lies in it. */
export const byGradient: Pairing = (u, v, { normal = [] }) =>
  difference(
    dot(u.gradient, v.gradient),
    product(dot(normal, u.gradient), dot(normal, v.gradient)),
  );

/** ∫ factor Σ pairing(u_i, v_i) over some components i. */
export function paired(
  patches: readonly Patch[],
  pairing: Pairing,
  components: readonly number[] = [0],
  ...factor: Polynomial[]
): Integral[] {
  return patches.map((patch) => ({
    patch,
    integrand: product(
      ...factor,
      sum(...components.map((i) => pairing(patch.trial(i), patch.test(i), patch))),
    ),
    path: ['physics'],
  }));
}

/** At the box's centre, unless another point is given. */
export function gramMatrix(
  domain: Domain,
  integrals: readonly Integral[],
  point?: readonly number[],
): SparseMatrix {
  const { algebra } = domain;
  const at = (p: Polynomial): number =>
    point ? evaluate(algebra.toExpression(p), point) : algebra.atSamples(p)[0];
  const assembly = new Assembly(domain, integrals, ['physics']);
  return assembly.matrix(assembly.bilinear.map((part) => [at(part.coefficient), part]));
}
