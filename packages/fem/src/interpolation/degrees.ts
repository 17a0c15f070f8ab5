import { constant, ONE, power } from '@ritz/expression';
import type { Algebra } from '../algebra/algebra.ts';
import { product, type Polynomial } from '../algebra/polynomial.ts';

/**
 * At one point a datum may look simpler or harder than over the box, as x^a does where a is whole, and
 * would get another quadrature. So assembly over the box records each interpolated datum's degree under
 * a `key`, and assembly at a point takes it on, through a factor of 1 that has the missing degree.
 */
export function withSameDegree(
  algebra: Algebra,
  p: Polynomial,
  degrees: Map<string, number>,
  key: string,
): Polynomial {
  const own = algebra.degreeOf(p);
  if (algebra.kindsOf(p).has('both')) degrees.set(key, own);
  return withMoreDegree(algebra, p, (degrees.get(key) ?? own) - own);
}

/** The same function, with the quadrature of a higher or a lower degree. */
export function withMoreDegree(algebra: Algebra, p: Polynomial, degree: number): Polynomial {
  if (degree === 0) return p;
  const expression = power(ONE, constant(degree));
  return product(p, algebra.atom({ kind: 'position', expression, degree }));
}
