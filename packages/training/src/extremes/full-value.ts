import { evaluate } from '@ritz/expression';
import { addScaled, multiply, norm, transpose } from '@ritz/linalg';
import type { Extremum } from '@ritz/problem';
import type { Point } from '../sampling.ts';

/** A site's group, its place in that, and its components, which the next site overwrites. */
interface Site {
  readonly group: Extremum['groups'][number];
  readonly index: number;
  readonly y: Float64Array;
}

/** A maximum or minimum of a full solution, by a visit to every site. */
export function extremeValue(extremum: Extremum, point: Point, u: Float64Array): number {
  let most = -Infinity;
  siteValues(extremum, point, u, (value) => (most = Math.max(most, value)));
  return extremum.sign * most;
}

/** In proportion to its slope with respect to the solution, while it stays at its site. */
export function extremeSlope(extremum: Extremum, point: Point, u: Float64Array): Float64Array {
  let best: (Site & { value: number }) | undefined;
  siteValues(extremum, point, u, (value, site) => {
    if (!best || value > best.value) best = { ...site, y: site.y.slice(), value };
  });
  const { group, index, y } = best!;
  const weights = new Float64Array(group.readings.rows);
  const first = (index * weights.length) / group.nodes.length;
  for (const { component, reading, coefficient } of group.terms)
    weights[first + reading] +=
      (extremum.isLength ? y[component] : 1) * evaluate(coefficient, point);
  return multiply(transpose(group.readings), weights);
}

/** Visits every site. A minimum's values have their signs changed. */
export function siteValues(
  { sign, isLength, groups }: Extremum,
  point: Point,
  u: Float64Array,
  visit: (value: number, site: Site) => void,
): void {
  for (const group of groups) {
    const { terms, readings, offsets, nodes } = group;
    const z = multiply(readings, u);
    if (offsets) addScaled(z, 1, offsets);
    const factors = terms.map(({ coefficient }) => evaluate(coefficient, point));
    const y = new Float64Array(1 + Math.max(...terms.map(({ component }) => component)));
    for (let index = 0; index < nodes.length; index++) {
      const first = (index * z.length) / nodes.length;
      y.fill(0);
      terms.forEach(
        ({ component, reading }, t) => (y[component] += factors[t] * z[first + reading]),
      );
      visit(sign * (isLength ? norm(y) : y[0]), { group, index, y });
    }
  }
}
