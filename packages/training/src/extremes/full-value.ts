import { evaluate } from '@ritz/expression';
import { addScaled, multiply, norm } from '@ritz/linalg';
import type { Extremum } from '@ritz/problem';
import type { Point } from '../sampling.ts';

/** A maximum or minimum of a full solution, by a visit to every site. */
export function extremeValue(
  { sign, isLength, groups }: Extremum,
  point: Point,
  u: Float64Array,
): number {
  let most = -Infinity;
  for (const { terms, readings, offsets, nodes } of groups) {
    const z = multiply(readings, u);
    if (offsets) addScaled(z, 1, offsets);
    const factors = terms.map(({ coefficient }) => evaluate(coefficient, point));
    const y = new Float64Array(1 + Math.max(...terms.map(({ component }) => component)));
    for (let first = 0; first < z.length; first += z.length / nodes.length) {
      y.fill(0);
      terms.forEach(
        ({ component, reading }, t) => (y[component] += factors[t] * z[first + reading]),
      );
      most = Math.max(most, sign * (isLength ? norm(y) : y[0]));
    }
  }
  return sign * most;
}
