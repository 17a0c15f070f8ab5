import { dot } from '@ritz/linalg';
import { solveDefinite } from './dense/cholesky.ts';
import { combineRows, tabulate, type Vector } from './dense/matrix.ts';
import { stepFrom, violation, type Problem, type Sample } from './problem.ts';

/** How near a face of the box a variable may have been left, though it belongs on it. */
const GAPS = [0, 1e-8, 1e-5];
const MARGINS = [1e-14, 1e-13, 1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7];

/**
 * An iteration only approaches the limits that hold it, and perhaps from the wrong side. This is a
 * point beside its last that lies on the box's faces exactly, and exceeds no constraint at all.
 */
export function settle(problem: Problem, end: Sample): Sample | undefined {
  let best: Sample | undefined;
  let tried: Vector | undefined;
  for (const gap of GAPS) {
    const point = end.point.map((x) => (Math.min(x, 1 - x) <= gap ? Math.round(x) : x));
    if (tried?.every((x, i) => x === point[i])) continue;
    const found = pushInside(problem, tried ? problem(point, 1) : end);
    tried = point;
    const least = best?.objective.value ?? Infinity;
    if (found && found.objective.value <= least + 1e-12 * (1 + Math.abs(least))) best = found;
  }
  return best;
}

/** By the shortest moves that leave the variables on faces where they are. */
function pushInside(problem: Problem, start: Sample | undefined): Sample | undefined {
  let here = start;
  const reached = new Set<number>();
  for (const margin of MARGINS) {
    if (here === undefined || violation(here) === 0) return here;
    const { point, constraints } = here;
    constraints.forEach(({ value }, k) => value > -margin && reached.add(k));
    const near = [...reached].map((k) => constraints[k]);
    const rows = near.map(({ gradient }) =>
      gradient.map((slope, i) => (point[i] > 0 && point[i] < 1 ? slope : 0)),
    );
    const weights = solveDefinite(
      tabulate(rows.length, (k, l) => dot(rows[k], rows[l]) * (k === l ? 1 + 1e-8 : 1)),
      near.map(({ value }) => -Math.max(value + margin, 0)),
    );
    here = weights && problem(stepFrom(point, combineRows(rows, weights, point.length)), 1);
  }
  return here && violation(here) === 0 ? here : undefined;
}
