// Which points the modes' basis takes, and what it adds there.
import { unlessRefused } from '@ritz/errors';
import { wholeBox } from '@ritz/expression';
import { readPoint } from '@ritz/model';
import { raisedValue, type Modes } from '@ritz/online';
import type { TrainingSettings } from '@ritz/problem';
import type { Estimate } from '../greedy.ts';
import type { BasisGoal } from '../reductor.ts';
import type { Point } from '../sampling.ts';
import { improve, type Approximation } from './corrections.ts';
import type { ModeBasis } from './mode-basis.ts';
import { levelFor } from './pilot.ts';

/** A step adds a vector for every so many modes. */
const MODES_FOR_A_VECTOR = 3;
/** A ceiling above this share of the last mode's value leaves it a wide bound, whatever the basis. */
const TOO_NEAR = 0.95;
const MOST_LOWERINGS = 4;
const MOST_STEPS_AT_A_POINT = 8;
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
  const solved = (point: Point): Modes => basis.modes().moveTo(point, Infinity, 0).solve();
  // A basis that spans every unknown may still need a lower anchor.
  const isFull = (): boolean => basis.space.isFull() && basis.space.basis.size < basis.full.size;
  let lowerings = 0;
  // The pilot's samples may have missed a point where the ceiling is harder to prove.
  const wantsLowering = ({ hoped, intervals, count }: Modes): boolean => {
    const { lower } = intervals[count - 1];
    return lowerings < MOST_LOWERINGS && !basis.isCrowded && lower > 0 && hoped > TOO_NEAR * lower;
  };
  const estimate = (modes: Modes): Estimate => {
    const { count, proof } = modes;
    const bound = Math.max(...Array.from({ length: count }, (_, j) => modes.relativeBound(j)));
    const isReducible =
      proof.wanting.length > 0 || wantsLowering(modes) || worstPairs(modes).length > 0;
    return { bound, need: isReducible ? bound : 0 };
  };
  const choose = (modes: Modes): Approximation[] =>
    modes.proof.wanting.length > 0
      ? worstResponses(modes, basis.loads).slice(0, most + 1)
      : worstPairs(modes).slice(0, most);
  const estimateAt = (point: Point): Estimate =>
    unlessRefused(() => estimate(solved(point))) ?? UNBOUNDED;
  const step = (point: Point): boolean => {
    const isGrown = improve(basis, point, choose);
    const modes = unlessRefused(() => solved(point));
    if (modes === undefined || !wantsLowering(modes)) return isGrown;
    lowerings++;
    basis.lowerAnchor(levelFor(modes, modes.intervals[basis.count - 1].lower));
    return true;
  };
  return {
    tolerance,
    subject: 'the frequencies',
    inexact: true,
    isFull,
    estimate: estimateAt,
    // The greedy comes back to a point only if its need has halved, which may take several steps.
    extend(point) {
      const first = estimateAt(point).need;
      let steps = 0;
      while (steps < MOST_STEPS_AT_A_POINT && !isFull() && step(point)) {
        steps++;
        if (estimateAt(point).need < first / 2) break;
      }
      return steps > 0;
    },
  };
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
