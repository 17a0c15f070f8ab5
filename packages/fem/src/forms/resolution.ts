// A datum that falls between the points of quadrature acts with another total than the user wrote.
import { formatPath, type FieldPath } from '@ritz/errors';
import { largestMagnitude } from '@ritz/linalg';
import { SMOOTH_DEGREE } from '../algebra/convert.ts';
import { withMoreDegree } from '../interpolation/degrees.ts';
import { partition, type Domain } from './domain.ts';
import { integrate, type Integrated } from './integrate.ts';

/** Two rules of quadrature may disagree on a datum's total by this share of its magnitude's. */
export const MOST_GAP = 0.05;

export function tooNarrow(path: FieldPath, when = ''): string {
  return (
    `${formatPath(path)}: it is too narrow or too sharp for the mesh${when}, ` +
    'so its total is uncertain, which no bound allows for; refine the mesh where it acts'
  );
}

/** Warns of each datum, among the parts of a vector, to which a higher rule gives another total. */
export function checkResolved(domain: Domain, parts: readonly Integrated[]): void {
  const { algebra, space } = domain;
  // An assembly at one point is for a full solve, which reads no warning.
  if (algebra.pinned) return;
  // What a heat flow sees of a datum may be only its far tail, and the load has the whole of it.
  const totals = parts.filter(({ jets, integral }) => jets[0].axis < 0 && !integral.tested);
  for (const datum of partition(totals, ({ integral }) => formatPath(integral.path))) {
    let [gap, mass] = [0, 0];
    for (const part of datum) {
      const size = largestMagnitude(algebra.atSamples(part.coefficient));
      mass += size * part.magnitude;
      if (algebra.degreeOf(part.weight) < SMOOTH_DEGREE) continue;
      const { degree } = space.components[part.jets[0].component].element;
      const [own, finer] = integrate(
        domain,
        [degree, degree + 2].map((more) => ({
          ...part,
          jets: [],
          weight: withMoreDegree(algebra, part.weight, more),
        })),
        { length: 1, place: () => 0 },
      );
      gap += size * Math.abs(finer.values[0] - own.values[0]);
    }
    if (gap > MOST_GAP * mass) domain.warnings.add(tooNarrow(datum[0].integral.path));
  }
}
