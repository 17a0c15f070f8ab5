// Which points the modes' basis takes, and what it adds there.
import { wholeBox } from '@ritz/expression';
import { readPoint } from '@ritz/model';
import { raisedValue, type Modes } from '@ritz/online';
import type { TrainingSettings } from '@ritz/problem';
import type { Estimate } from '../greedy.ts';
import type { BasisGoal } from '../reductor.ts';
import { improve, type Approximation } from './corrections.ts';
import type { ModeBasis } from './mode-basis.ts';
import { unlessRefused } from './pilot.ts';

/** A step adds a vector for every so many modes. */
const MODES_FOR_A_VECTOR = 3;
/** Where a query would be refused, no snapshot helps. */
const UNBOUNDED: Estimate = { bound: Infinity, need: 0 };

/** Each step at a point leaves a small share of the error that it found. */
export const STEPS_TO_BE_EXACT = 2;

/** Makes the modes all but exact at the points that the settings name. */
export function takeExactModes(basis: ModeBasis, { exactAt = [] }: TrainingSettings): void {
  const { parameters } = basis.full.system;
  exactAt.forEach((query, k) => {
    const field = `training.exactAt[${k}].parameters`;
    const point = readPoint(wholeBox(parameters), query.parameters, field);
    if (parameters.some(({ min, max }, i) => point[i] < min || point[i] > max)) return;
    for (let step = 0; step < STEPS_TO_BE_EXACT; step++)
      improve(basis, point, ({ pairs }) => pairs.slice(0, basis.count));
  });
}

/** Its bound is the frequencies' largest relative one. */
export function modeGoal(basis: ModeBasis, tolerance: number): BasisGoal {
  const most = Math.ceil(basis.count / MODES_FOR_A_VECTOR);
  return {
    tolerance,
    subject: 'the frequencies',
    inexact: true,
    isFull: () => basis.space.isFull(),
    estimate: (point) =>
      unlessRefused(() => estimate(basis.modes().moveTo(point, Infinity, 0).solve())) ?? UNBOUNDED,
    extend: (point) =>
      improve(basis, point, (modes) =>
        modes.proof.wanting.length > 0
          ? worstResponses(modes, basis.loads).slice(0, most + 1)
          : worstPairs(modes).slice(0, most),
      ),
  };
}

function estimate(modes: Modes): Estimate {
  const { count, proof } = modes;
  const bound = Math.max(...Array.from({ length: count }, (_, j) => modes.relativeBound(j)));
  const isReducible = proof.wanting.length > 0 || worstPairs(modes).length > 0;
  return { bound, need: isReducible ? bound : 0 };
}

/** The pairs whose residuals widen some mode's interval by a fair share of it, the worst first. */
function worstPairs({ pairs, intervals, count, ceiling }: Modes): Approximation[] {
  const widths = intervals.slice(0, count).map(({ lower, upper }) => 1 - lower / upper);
  const worst = Math.max(...widths);
  const harms = pairs.map((pair, k) => {
    const ofModes = widths.slice(0, k + 1).map((_, j) => {
      const { upper } = intervals[j];
      const share =
        (pair.residual / (upper - raisedValue(pair))) * (pair.residual / (upper - ceiling));
      return share * (1 - Math.max(raisedValue(pairs[j]), ceiling) / upper);
    });
    return pair.reducible ? Math.max(...ofModes) : 0;
  });
  return [...pairs.keys()]
    .filter((k) => harms[k] > worst / (4 * pairs.length))
    .sort((a, b) => harms[b] - harms[a])
    .map((k) => pairs[k]);
}

function worstResponses({ proof, hoped }: Modes, loads: readonly Float64Array[]): Approximation[] {
  return proof.wanting
    .map((response, k) => ({ ...response, value: hoped, load: loads[k] }))
    .sort((a, b) => b.residual - a.residual);
}
