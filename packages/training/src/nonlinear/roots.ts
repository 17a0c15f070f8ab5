// Whether the steady states of a model are the ones that its user means.
import { InputError } from '@ritz/errors';
import { boxCentre, describePoint } from '@ritz/expression';
import { addScaled, diagonal, norm, sumOfMagnitudes } from '@ritz/linalg';
import { combine, type ReducedEquations } from '@ritz/online';
import type { Point } from '../sampling.ts';
import type { FullEquations } from './full-equations.ts';
import type { Solved } from './snapshots.ts';

/** Two states are not the same if they differ by this share of the extremes' distance. */
const APART = 0.05;
/** Reduced equations have roots that the full ones lack, and it is dear to find that out. */
const MOST_FULL_SOLVES = 2;
/** Round-off that is this share of a heating decides the answer to it. */
const LOST = 1e-3;

/** Refuses a problem with no steady state at the centre of the box, or with a whole family of them. */
export function checkCentre(full: FullEquations): void {
  const { assembler, equations, system, isFlow } = full;
  const centre = boxCentre(system.parameters);
  const state = { values: full.solve(centre) };
  assembler.ground.moveTo(centre);
  const heating = full.heating();
  const warming = full.tangent(state)?.solve(heating);
  if (warming) {
    const stiffness = diagonal(assembler.jacobian(equations.terms, state));
    const rounding = Number.EPSILON * sumOfMagnitudes(stiffness.map((a, i) => a * warming[i]));
    if (isFlow || rounding <= LOST * sumOfMagnitudes(heating)) return;
  }
  throw new InputError(
    `the steady state at ${describePoint(system.parameters, centre)} is not the only one; give a boundary a "value" or a "transfer"`,
  );
}

export function doubtsOf(
  full: FullEquations,
  reduced: ReducedEquations,
  trial: readonly Float64Array[],
  known: readonly Solved[],
): string[] {
  const { parameters } = full.system;
  if (full.unstableAt) {
    return [
      `the only steady state found at ${describePoint(parameters, full.unstableAt)} is unstable: ` +
        'a real body would drift away from it. Check the signs of the source, reaction and fluxes',
    ];
  }
  const point = withTwoStates(full, reduced, trial, known);
  if (point === undefined) return [];
  return [
    `there are several steady states at ${describePoint(parameters, point)}. Near there the model ` +
      'gives any of them, and its estimates do not cover the others; narrow the ranges to leave one',
  ];
}

/** It solves at each known point from the two snapshots that are farthest apart. */
function withTwoStates(
  full: FullEquations,
  reduced: ReducedEquations,
  trial: readonly Float64Array[],
  known: readonly Solved[],
): Point | undefined {
  const starts = reduced.data.starts.map(({ coordinates }) => coordinates);
  const gap = (a: Float64Array, b: Float64Array): number => norm(addScaled(a.slice(), -1, b));
  const farthest = (from: Float64Array): Float64Array =>
    starts.reduce((a, b) => (gap(b, from) > gap(a, from) ? b : a));
  const first = farthest(starts[0]);
  const ends = [first, farthest(first)];
  const apart = APART * gap(ends[0], ends[1]);
  const differs = (a: Float64Array, b: Float64Array): boolean =>
    full.norm(addScaled(a.slice(), -1, b)) > Math.max(apart, 1e-6 * full.norm(b));
  let solves = 0;
  for (const { point, values } of known) {
    reduced.ground.moveTo(point);
    const [a, b] = ends.map((start) => reduced.solve(start));
    if (a && b && gap(a, b) <= apart) continue;
    for (const found of [a, b]) {
      const guess = found && combine(trial, found, values.length);
      if (!guess || !differs(guess, values)) continue;
      const other = full.steady(point, guess);
      if (other && differs(other, values)) return point;
      if (++solves === MOST_FULL_SOLVES) return undefined;
    }
  }
  return undefined;
}
