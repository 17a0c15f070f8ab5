// What a point adds to the modes' basis. A bound holds for any basis, so these need not be exact.
import { addScaled, divideBy, linearCombination, multiply } from '@ritz/linalg';
import type { Modes } from '@ritz/online';
import { coefficientsAt } from '../full/operator.ts';
import type { Point } from '../sampling.ts';
import type { ModeBasis } from './mode-basis.ts';

/** Each leaves about the share of the error that the modes outside the basis have of this one's ν. */
const ITERATIONS = 4;

/** The reduced answer to (value · A − M) x = load. With no load it is a mode. */
export interface Approximation {
  readonly value: number;
  readonly vector: Float64Array;
  readonly load?: Float64Array;
}

/** Takes a step at a point, for what is chosen of the reduced answer there. False if nothing was new. */
export function improve(
  basis: ModeBasis,
  point: Point,
  choose: (modes: Modes) => readonly Approximation[],
): boolean {
  const modes = basis.modes().moveTo(point, Infinity, 0).solve();
  const chosen = choose(modes);
  return chosen.length > 0 && basis.space.step(corrections(basis, modes, chosen), point);
}

/** What each lacks, A-orthogonal to the basis, at the point where the modes have been solved. */
function corrections(
  { full, space: { basis }, mass, loads }: ModeBasis,
  { pencil: { point }, solver }: Modes,
  wanting: readonly Approximation[],
): Float64Array[] {
  return full.journal.recall(`corrections ${basis.size} ${loads.length}`, point, () => {
    const theta = coefficientsAt(mass, point);
    const matrix = linearCombination(mass.map((term, q) => [theta[q], term.matrix]));
    return full.solveAt(point, (operator) =>
      wanting.map(({ value, vector, load }) => {
        const inside = basis.addCombination(new Float64Array(full.size), vector);
        let outside: Float64Array = new Float64Array(full.size);
        for (let k = 0; k < ITERATIONS; k++) {
          const force = multiply(matrix, addScaled(outside, 1, inside));
          divideBy(load ? addScaled(force, 1, load) : force, value);
          const known = solver.solve(basis.dots(force));
          outside = basis.addCombination(operator.solve(force), divideBy(known, -1));
        }
        return outside;
      }),
    );
  });
}
