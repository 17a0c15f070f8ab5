import { largestMagnitude } from '@ritz/linalg';
import { minimizeOnBox } from '../dense/box-quadratic.ts';
import { symmetricEigen } from '../dense/eigen.ts';
import { identity, plus, submatrix, type Matrix, type Vector } from '../dense/matrix.ts';
import type { Order, Problem, Sample } from '../problem.ts';
import { bfgs, convexified, dfp, scalar, type Update } from './curvature.ts';
import {
  freeVariables,
  isStationary,
  Landscape,
  steepness,
  type Merit,
  type Position,
} from './landscape.ts';
import { backtrack, flatten, leaveSaddle, minimizeAlong, type LineSearch } from './line-search.ts';

export type BoxMethod = 'gradient' | 'line-search' | 'dfp' | 'bfgs' | 'newton';

/** A method without an update uses the Hessian. DFP corrects a poor matrix only if its searches are exact. */
const METHODS: Record<BoxMethod, { update?: Update; search: LineSearch }> = {
  gradient: { update: scalar, search: backtrack },
  'line-search': { update: scalar, search: minimizeAlong },
  dfp: { update: dfp, search: minimizeAlong },
  bfgs: { update: bfgs, search: backtrack },
  newton: { search: backtrack },
};

/** No variable's first move is longer, so that a search stays in the valley of its start. */
const FIRST_REACH = 0.2;

/**
 * Descends on the unit box from a sample of the method's order, and yields each iterate. It ends
 * where the projected gradient is within its resolution, or not even steepest descent gains.
 */
export function* descend(
  problem: Problem,
  start: Sample,
  method: BoxMethod,
  merit: Merit = ({ objective }) => objective,
): Generator<Sample, Sample> {
  const { update, search } = METHODS[method];
  const order: Order = update ? 1 : 2;
  const land = new Landscape(problem, merit, order);
  let here = land.of(start);
  let learnt: Matrix | undefined;
  let reach = FIRST_REACH;
  for (;;) {
    const free = freeVariables(here);
    const steepest = identity(here.point.length, steepness(here) / FIRST_REACH);
    const follow = (curvature: Matrix): Position | undefined => {
      const step = boundedStep(here, free, curvature, reach);
      return search(land, here, step) ?? flatten(land, here, step);
    };
    let next: Position | undefined;
    if (!isStationary(here)) {
      if (!update) next = follow(convexified(submatrix(here.hessian, free), steepness(here)));
      else if (learnt) next = follow(submatrix(learnt, free));
      if (next === undefined) {
        learnt = undefined;
        next = follow(submatrix(steepest, free));
      }
    }
    if (!update) next ??= followCurvature(land, here, free);
    if (next === undefined) return here.sample;
    const moved = plus(next.point, here.point, -1);
    learnt = update?.(learnt ?? steepest, moved, plus(next.gradient, here.gradient, -1));
    reach = Math.max(FIRST_REACH, 2 * largestMagnitude(moved));
    here = next;
    yield here.sample;
  }
}

/** The quadratic model's best move of the free variables that stays in the box and within reach. */
function boundedStep(here: Position, free: Vector, curvature: Matrix, reach: number): Vector {
  const { point, gradient } = here;
  const move = minimizeOnBox(
    curvature,
    free.map((i) => gradient[i]),
    {
      lower: free.map((i) => -Math.min(point[i], reach)),
      upper: free.map((i) => Math.min(1 - point[i], reach)),
    },
  );
  return point.map((_, i) => move[free.indexOf(i)] ?? 0);
}

function followCurvature(land: Landscape, here: Position, free: Vector): Position | undefined {
  const { values, vectors } = symmetricEigen(submatrix(here.hessian, free));
  if (!(values[0] <= 0)) return undefined;
  const step = here.point.map((_, i) => FIRST_REACH * (vectors[0][free.indexOf(i)] ?? 0));
  return leaveSaddle(land, here, step);
}
