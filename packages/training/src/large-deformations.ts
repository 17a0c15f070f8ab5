import { unlessRefused } from '@ritz/errors';
import { describePoint, rounded } from '@ritz/expression';
import type { FieldSection, Surrogate } from '@ritz/model';
import { largestDeformation } from '@ritz/online';
import type { Point } from './sampling.ts';

/** A cantilever whose tip turns this far sags about 1% less than linear theory says. */
const MOST = { rotation: 0.15, strain: 0.05 };
/** The box's centre and corners come first. */
const POINTS_TRIED = 65;

/** Warns of a structure that is moved too far for linear theory somewhere in the box. */
export function largeDeformations(
  surrogate: Surrogate,
  field: FieldSection,
  samples: readonly Point[],
): string[] {
  let worst = { excess: 1, warnings: [] as string[] };
  surrogate.readTargets()();
  for (const point of samples.slice(0, POINTS_TRIED)) {
    const found = unlessRefused(() => {
      surrogate.moveTo(point, surrogate.size, 0);
      return largestDeformation(surrogate, field);
    });
    // A point without an answer has had its warning.
    if (found === undefined) continue;
    const [turned, strained] = [found.rotation / MOST.rotation, found.strain / MOST.strain];
    if (!(Math.max(turned, strained) > worst.excess)) continue;
    const what =
      turned > strained
        ? `turns by ${rounded((found.rotation * 180) / Math.PI, 2)}°`
        : `is strained by ${rounded(100 * found.strain, 2)}%`;
    const warning =
      `the displacements are too large for linear theory: at ${describePoint(surrogate.parameters, point)} ` +
      `part of the body ${what}. The bounds hold for the linear problem, which the real part will ` +
      'not follow there; check the units of the modulus and the loads, or narrow their ranges';
    worst = { excess: Math.max(turned, strained), warnings: [warning] };
  }
  return worst.warnings;
}
