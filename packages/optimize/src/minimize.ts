import { descend, type BoxMethod } from './box/descend.ts';
import type { Vector } from './dense/matrix.ts';
import { interiorPoint } from './interior/interior-point.ts';
import { overKinks } from './kinks.ts';
import { augmentedLagrangian, seekFeasible } from './penalty.ts';
import { violation, type Problem, type Sample } from './problem.ts';
import { settle } from './settle.ts';
import { inUnits, type Iteration } from './units.ts';

export type Method = BoxMethod | 'interior-point';

export interface Settings {
  readonly method: Method;
  readonly maxIterations?: number;
  /** Whether a gradient can jump, as that of a maximum does. */
  readonly hasKinks?: boolean;
  /** Asked after each iteration. */
  readonly isLate?: () => boolean;
}

export interface Iterate {
  readonly point: Vector;
  readonly objective: number;
  readonly violation: number;
}

export interface Search {
  readonly status: 'converged' | 'infeasible' | 'iteration-limit' | 'time-limit';
  /** The best feasible point, or the least violated. */
  readonly end: Iterate;
  /** From the start to the end. */
  readonly path: readonly Iterate[];
}

const MOST_ITERATIONS = 1000;

/** Looks for a local minimum. Undefined if the problem is not defined at the start. */
export function minimize(problem: Problem, start: Vector, settings: Settings): Search | undefined {
  const { method, isLate } = settings;
  const isSlow = method === 'gradient' || method === 'line-search';
  const { maxIterations = isSlow ? 10 * MOST_ITERATIONS : MOST_ITERATIONS } = settings;
  const first = problem(start, 2);
  if (first === undefined) return undefined;

  const path = [iterate(first)];
  const smooth = run(problem, first, method);
  const iterates = settings.hasKinks ? overKinks(problem, first, smooth) : smooth;
  for (let next = iterates.next(); ; next = iterates.next()) {
    if (next.done) {
      if (next.value === undefined) return cutShort('iteration-limit', path);
      const end = iterate(next.value);
      // The last iterate has only been settled, unless it is the start.
      if (end.point !== start) path[Math.max(path.length - 1, 1)] = end;
      return { status: end.violation > 0 ? 'infeasible' : 'converged', end, path };
    }
    if (path.length > maxIterations) return cutShort('iteration-limit', path);
    path.push(iterate(next.value));
    if (isLate?.()) return cutShort('time-limit', path);
  }
}

/** Whether a local search finds a feasible point, whatever the objective. */
export function findFeasible(problem: Problem, start: Vector, isLate: () => boolean): boolean {
  const first = problem(start, 2);
  if (first === undefined) return false;
  let iterations = 0;
  for (const sample of leastViolated(problem, first)) {
    if (violation(sample) === 0) return true;
    if (++iterations >= MOST_ITERATIONS || isLate()) break;
  }
  return violation(first) === 0;
}

/** Feasible points come first, by their objectives. */
export function compareIterates(a: Iterate, b: Iterate): number {
  return a.violation - b.violation || a.objective - b.objective;
}

function* run(problem: Problem, start: Sample, method: Method): Iteration {
  if (start.point.length === 0) return start;
  if (method !== 'interior-point' && start.constraints.length === 0)
    return yield* inUnits(problem, start, (scaled, from) => descend(scaled, from, method));
  const here = yield* leastViolated(problem, start);
  if (violation(here) > 0) return here;
  return yield* inUnits(problem, here, function* (scaled, from) {
    const end = yield* method === 'interior-point'
      ? interiorPoint(scaled, from)
      : augmentedLagrangian(scaled, from, method);
    return settle(scaled, end);
  });
}

/** Starts afresh while that helps, since the units of a start may not suit where it leads. */
function* leastViolated(problem: Problem, start: Sample): Generator<Sample, Sample> {
  let here = start;
  for (let before = Infinity; violation(here) > 0 && violation(here) <= before / 2;) {
    before = violation(here);
    here = (yield* inUnits(problem, here, seekFeasible)) ?? here;
  }
  return here;
}

function iterate(sample: Sample): Iterate {
  return { point: sample.point, objective: sample.objective.value, violation: violation(sample) };
}

function cutShort(status: Search['status'], path: readonly Iterate[]): Search {
  const end = path.reduce((a, b) => (compareIterates(b, a) <= 0 ? b : a));
  return { status, end, path };
}
