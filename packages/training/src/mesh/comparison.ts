// A problem beside the same one on its mesh with every edge halved.
import { InputError } from '@ritz/errors';
import { evaluate } from '@ritz/expression';
import { addScaled, diagonal } from '@ritz/linalg';
import { cellEnergies, refineShape, type AffineSystem, type Meshed } from '@ritz/problem';
import { withExpressionValues } from '../expressions.ts';
import { FullProblem, type FullSolution } from '../full/full-problem.ts';
import type { Point } from '../sampling.ts';

/** The share of an error that a halving is taken to leave: that at a re-entrant right angle. */
export const USUAL_RATIO = 2 ** (-4 / 3);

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

/** With the outputs that are expressions. */
export function solve(system: AffineSystem, problem: FullProblem, point: Point): FullSolution {
  const { state, outputs } = problem.solve(point);
  return { state, outputs: withExpressionValues(system, point, outputs) };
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
  readonly problems: Record<'coarse' | 'fine', FullProblem>;

  constructor(
    readonly coarse: AffineSystem,
    readonly fine = halved(coarse),
  ) {
    this.meshed = coarse.meshed!();
    this.problems = { coarse: new FullProblem(coarse), fine: new FullProblem(fine) };
  }

  at(point: Point): Pair {
    const { coarse, fine } = this.problems;
    return {
      point,
      coarse: solve(this.coarse, coarse, point),
      fine: solve(this.fine, fine, point),
    };
  }

  /** For each cell, about the energy of the difference of two functions; or of `fine` alone. */
  energies(point: Point, fine: Float64Array, coarse?: Float64Array): Float64Array {
    const stiffness = new Float64Array(this.fine.unknowns);
    for (const { coefficient, matrix } of this.fine.operator)
      addScaled(stiffness, evaluate(coefficient, point), diagonal(matrix));
    return cellEnergies(
      this.meshed.shape.mesh.dimension,
      { space: this.meshed.space, values: coarse },
      { space: this.fine.meshed!().space, values: fine },
      stiffness,
    );
  }
}
