import { dot, largestMagnitude } from '@ritz/linalg';
import { solveDefinite } from './cholesky.ts';

/** A function's value and gradient. The value is NaN where it has none. */
export interface Sample {
  readonly point: readonly number[];
  readonly value: number;
  readonly gradient: readonly number[];
}

export interface Descent {
  readonly converged: boolean;
  /** From the start to the best point. */
  readonly path: readonly Sample[];
}

const FIRST_STEP = 0.25;
const SHORTEST_STEP = 1e-12;
const ARMIJO = 1e-4;

/**
 * Minimises over the unit box by BFGS with Powell's damping on the variables that no bound holds,
 * backtracking along the projected path. It ends where not even steepest descent finds a lower value.
 */
export function projectedBfgs(
  sample: (point: readonly number[]) => Sample,
  start: Sample,
  mostIterations = 500,
): Descent {
  const path = [start];
  let hessian: number[][] | undefined;
  for (let here = start; path.length <= mostIterations;) {
    const { point, gradient } = here;
    const free = [...point.keys()].filter((i) =>
      gradient[i] > 0 ? point[i] > SHORTEST_STEP : point[i] < 1 - SHORTEST_STEP,
    );
    const slope = largestMagnitude(free.map((i) => gradient[i]));
    if (slope === 0) return { converged: true, path };
    const model = hessian ?? scaledIdentity(point.length, slope / FIRST_STEP);
    const step = solveDefinite(
      free.map((i) => free.map((j) => model[i][j])),
      free.map((i) => -gradient[i]),
    );
    const next =
      step &&
      backtrack(
        sample,
        here,
        point.map((_, i) => step[free.indexOf(i)] ?? -Math.sign(gradient[i]) * SHORTEST_STEP),
      );
    if (next === undefined && hessian === undefined) return { converged: true, path };
    hessian = next && updated(model, here, next);
    if (next !== undefined) path.push((here = next));
  }
  return { converged: false, path };
}

function backtrack(
  sample: (point: readonly number[]) => Sample,
  from: Sample,
  step: readonly number[],
): Sample | undefined {
  const longest = largestMagnitude(step);
  for (let length = Math.min(1, 1e3 / longest); length * longest > SHORTEST_STEP; length /= 3) {
    const point = from.point.map((x, i) => Math.min(Math.max(x + length * step[i], 0), 1));
    const predicted = dot(
      from.gradient,
      point.map((x, i) => x - from.point[i]),
    );
    if (predicted >= 0) continue;
    if (from.value + predicted === from.value) break;
    const trial = sample(point);
    if (trial.value < from.value + ARMIJO * predicted) return trial;
  }
  return undefined;
}

function updated(hessian: readonly number[][], from: Sample, to: Sample): number[][] {
  const s = to.point.map((x, i) => x - from.point[i]);
  const y = to.gradient.map((g, i) => g - from.gradient[i]);
  const image = hessian.map((row) => dot(row, s));
  const curvature = dot(s, image);
  const share = dot(s, y) >= 0.2 * curvature ? 1 : (0.8 * curvature) / (curvature - dot(s, y));
  const r = y.map((change, i) => share * change + (1 - share) * image[i]);
  const sr = dot(s, r);
  return hessian.map((row, i) =>
    row.map((entry, j) => entry - (image[i] / curvature) * image[j] + (r[i] / sr) * r[j]),
  );
}

function scaledIdentity(n: number, scale: number): number[][] {
  return Array.from({ length: n }, (_, i) =>
    Array.from({ length: n }, (_, j) => (i === j ? scale : 0)),
  );
}
