import { largestMagnitude, seededRandom } from '@ritz/linalg';
import { plus, type Vector } from './dense/matrix.ts';
import { compareIterates, minimize, type Search, type Settings } from './minimize.ts';
import type { Problem } from './problem.ts';

export interface Minimum extends Search {
  /** How many searches ended here. */
  readonly starts: number;
}

/** Searches that end within this share of every range have found the same point. */
const SAME_POINT = 1e-3;
/** One search that finds no feasible point says little, so this many more are tried. */
const SPARE_STARTS = 16;

/**
 * Searches from each start at which the problem is defined. `ends` are distinct, best first, and
 * `late` says that the time ran out.
 */
export function multiStart(
  problem: Problem,
  starts: readonly Vector[],
  settings: Settings,
): { ends: Minimum[]; late: boolean } {
  const searches: Search[] = [];
  const spare = starts[0].length > 0 ? spreadPoints(starts[0].length, SPARE_STARTS, 2) : [];
  let late = false;
  for (const [k, start] of [...starts, ...spare].entries()) {
    if (k >= starts.length && searches.some(({ status }) => status !== 'infeasible')) break;
    late = searches.length > 0 && settings.isLate?.() === true;
    if (late) break;
    const search = minimize(problem, start, settings);
    if (search) searches.push(search);
  }
  late ||= searches.some(({ status }) => status === 'time-limit');
  return { ends: distinct(searches), late };
}

/** A Latin hypercube in the unit box: along each axis, one point in each of `count` slices. */
export function spreadPoints(dimension: number, count: number, seed = 1): Vector[] {
  const random = seededRandom(seed);
  const slices = Array.from({ length: dimension }, () => {
    const keys = Array.from({ length: count }, random);
    return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  });
  return Array.from({ length: count }, (_, k) =>
    slices.map((order) => (order[k] + random()) / count),
  );
}

/** A search that converged stands for those that stopped short at the same place. */
export function distinct(searches: readonly (Search & Partial<Minimum>)[]): Minimum[] {
  const byQuality = (a: Search, b: Search): number => compareIterates(a.end, b.end);
  const groups: (typeof searches)[number][][] = [];
  for (const search of [...searches].sort(byQuality)) {
    const group = groups.find(
      ([{ end }]) => largestMagnitude(plus(end.point, search.end.point, -1)) < SAME_POINT,
    );
    if (group) group.push(search);
    else groups.push([search]);
  }
  return groups
    .map((group) => ({
      ...(group.find(({ status }) => status === 'converged') ?? group[0]),
      starts: group.reduce((sum, { starts = 1 }) => sum + starts, 0),
    }))
    .sort(byQuality);
}
