// A query's two solves: with the first functions of the basis, and with all. Their difference is the estimate.
import { divideBy, norm } from '@ritz/linalg';
import type { Order } from '@ritz/model';
import type { Level, ReducedEquations } from './equations.ts';
import { gapOf, outputErrors, SAFETY } from './estimate.ts';
import type { Solve } from './newton.ts';

const INVERSE_ITERATIONS = 12;

/** A steady state. */
export class Solution {
  readonly own: Level;
  readonly whole: Level;
  /** For each derivative, the estimate of each output's error. */
  readonly errors: Float64Array[];
  readonly stateError: number;
  readonly scale: number;
  readonly residualNorm: number;
  private readonly inverses: readonly Solve[];

  constructor(
    private readonly system: ReducedEquations,
    point: readonly number[],
    size: number,
    order: Order,
  ) {
    const { basis, floors } = system.data;
    system.ground.moveTo(point, order);
    const own = (this.own = system.expand(system.steadyState(size), order));
    const [coordinates] = own.coordinates;
    const slopes = system.slopes(basis);
    this.inverses = system.inverses(slopes);
    const better = system.solve(system.inBasis(coordinates, basis), this.inverses[0]);
    this.whole = system.expand(better ?? system.fail(), order);

    this.scale = system.scale(coordinates);
    this.residualNorm = norm(own.residual);
    this.stateError = SAFETY * gapOf(system, own, this.whole) + floors.state * this.scale;
    const unseen = floors.outputs.map((floor) => floor * this.scale);
    // An output's difference can vanish by chance, which the length of its parts cannot.
    this.errors = outputErrors(system, own, this.whole, unseen, (k) => {
      const adjoint = this.inverses[1](Float64Array.from(slopes, (column) => column[basis + k]));
      return norm(adjoint.map((z, j) => z * own.residual[j]));
    });
  }

  /** About the least singular value of the Jacobian in the whole basis. */
  stability(): number {
    const [solve, solveTransposed] = this.inverses;
    let x: Float64Array = new Float64Array(this.system.data.basis).fill(1);
    for (let k = 0; k < INVERSE_ITERATIONS; k++) x = solve(solveTransposed(divideBy(x, norm(x))));
    return 1 / Math.sqrt(norm(x) || 1);
  }
}
