// A problem beside the same one on its mesh with every edge halved.
import { InputError } from '@ritz/errors';
import { evaluate } from '@ritz/expression';
import { addScaled, diagonal, multiply } from '@ritz/linalg';
import {
  cellEnergies,
  onFinerMesh,
  refineShape,
  type AffineSystem,
  type Meshed,
} from '@ritz/problem';
import { withExpressionValues } from '../expressions.ts';
import { FullProblem, type FullSolution } from '../full/full-problem.ts';
import type { Point } from '../sampling.ts';
import { extremeBetweenNodes } from './between-nodes.ts';

/** The share of an error that a halving is taken to leave: that at a re-entrant right angle. */
export const USUAL_RATIO = 2 ** (-4 / 3);

export type Solver = Pick<FullProblem, 'solve' | 'solveAdjoint' | 'nonlinear'>;

export interface Pair {
  readonly point: Point;
  readonly coarse: FullSolution;
  readonly fine: FullSolution;
}

/** The error that is left before a refinement, if that and each later one leaves `ratio` of it. */
export function errorFrom(change: number, ratio: number): number {
  return change / (1 - ratio);
}

export function changeOf({ coarse, fine }: Pair, name: string): number {
  return fine.outputs[name] - coarse.outputs[name];
}

export function canHalve({ shape, mostCells }: Meshed): boolean {
  return shape.pieces.length * 2 ** shape.mesh.dimension <= mostCells;
}

/** A solution on a finer mesh than the model's, with the outputs that are expressions. */
export function solveFiner(
  system: AffineSystem,
  problem: Solver,
  point: Point,
  guess?: Float64Array,
): FullSolution {
  const solution = problem.solve(point, guess);
  const outputs = { ...solution.outputs };
  const state = solution.state.subarray(0, system.unknowns);
  for (const { name, extremum } of system.outputs)
    if (extremum) outputs[name] = extremeBetweenNodes(system, extremum, point, state);
  return { ...solution, outputs: withExpressionValues(system, point, outputs) };
}

export function halved(system: AffineSystem): AffineSystem {
  const meshed = system.meshed?.();
  if (!meshed)
    throw new InputError('refine: a problem given as matrices has no mesh to refine; leave it out');
  if (canHalve(meshed)) return meshed.on(refineShape(meshed.shape));
  const cells = meshed.shape.pieces.length * 2 ** meshed.shape.mesh.dimension;
  throw new InputError(
    `refine: the mesh would have ${cells} cells, over the limit of ${meshed.mostCells}; leave it out`,
  );
}

export class Comparison {
  readonly meshed: Meshed;
  readonly problems: Record<'coarse' | 'fine', Solver>;

  constructor(
    readonly coarse: AffineSystem,
    readonly fine = halved(coarse),
    ofFine: Solver = new FullProblem(fine),
  ) {
    this.meshed = coarse.meshed!();
    this.problems = { coarse: new FullProblem(coarse), fine: ofFine };
  }

  at(point: Point): Pair {
    const own = this.problems.coarse.solve(point);
    const coarse = { ...own, outputs: withExpressionValues(this.coarse, point, own.outputs) };
    const { space, shape } = this.meshed;
    // From here, Newton's method needs one factor, and stays on the same branch.
    const guess =
      this.coarse.nonlinear &&
      onFinerMesh(shape.mesh.dimension, { space, values: own.state }, this.fine.meshed!().space);
    return { point, coarse, fine: solveFiner(this.fine, this.problems.fine, point, guess) };
  }

  /** For each cell, about the energy of the difference of two functions; or of `fine` alone. */
  energies(point: Point, fine: Float64Array, coarse?: Float64Array): Float64Array {
    const { nonlinear } = this.problems.fine;
    const stiffness = nonlinear
      ? diagonal(nonlinear.innerProduct)
      : new Float64Array(this.fine.unknowns);
    for (const { coefficient, matrix } of this.fine.operator)
      addScaled(stiffness, evaluate(coefficient, point), diagonal(matrix));
    return cellEnergies(
      this.meshed.shape.mesh.dimension,
      { space: this.meshed.space, values: coarse && alongAxes(this.coarse, coarse) },
      { space: this.fine.meshed!().space, values: alongAxes(this.fine, fine) },
      stiffness,
    );
  }
}

/** At a support that slides, a structure's unknowns are along the boundary and across it. */
function alongAxes({ mesh }: AffineSystem, values: Float64Array): Float64Array {
  const frames = mesh?.solid?.frames;
  return frames ? multiply(frames, values) : values;
}
