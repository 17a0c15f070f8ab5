import { dot, LANES, type Lanes, type Workspace } from '@ritz/linalg';
import type { AffineProduct } from './affine-product.ts';
import type { Terms } from './coefficients.ts';
import type { Upcoming } from './upcoming.ts';

/** The factors of a batch of larger systems no longer fit the cache. */
export const LARGEST_BATCHED = 128;

/**
 * Does the products and the solve of a symmetric definite equation for a batch of expected points
 * at once, each part when the first point needs it. It knows nothing of bounds: a point takes its own
 * vectors from here, which are exactly those that it would have computed.
 */
export class EquationBatch {
  private readonly upcoming: Upcoming;
  private stamp = 0;
  private size = 0;
  private lane = 0;
  private isSolved = false;
  private isPaired = false;
  /** How far down the residual is known. */
  private rows = 0;

  /** Each list starts with the operator's and the source's. */
  constructor(
    private readonly workspace: Workspace,
    private readonly terms: readonly Terms[],
    private readonly projections: readonly AffineProduct[],
    private readonly factors: readonly AffineProduct[],
  ) {
    this.upcoming = terms[0].table.upcoming;
  }

  /** Whether the present point is in a batch that could be solved with this many vectors. */
  reach(size: number): boolean {
    const { upcoming, terms, projections } = this;
    if (upcoming.lane < 0 || size === 0 || size > LARGEST_BATCHED) return false;
    this.lane = upcoming.lane;
    if (upcoming.stamp === this.stamp && size === this.size) return this.isSolved;
    const { lanes } = this;
    this.stamp = upcoming.stamp;
    this.size = size;
    this.isPaired = false;
    this.rows = 0;
    upcoming.copyLanes(terms[0].start(0), terms[0].count, lanes.operatorWeights);
    upcoming.copyLanes(terms[1].start(0), terms[1].count, lanes.sourceWeights);
    return (this.isSolved = lanes.solve(projections[0].block, projections[1].block, size));
  }

  /** Writes the solution, and gives fᵀx. */
  takeSolution(x: Float64Array): number {
    const { source, solution } = this.lanes;
    let energy = 0;
    for (let i = 0, at = this.lane; i < this.size; i++, at += LANES)
      energy += source[at] * (x[i] = solution[at]);
    return energy;
  }

  /** Writes some rows of the residual to the workspace's result. They are asked for from the top. */
  takeRows(from: number, to: number): void {
    const { lanes, factors } = this;
    if (to > this.rows) {
      lanes.findResidual(factors[0].block, factors[1].block, this.rows, to);
      this.rows = to;
    }
    this.take(lanes.residual, from, to);
  }

  /** xᵀ (2 f − A x). */
  compliance(x: Float64Array): number {
    if (!this.isPaired) this.lanes.findPairing();
    this.isPaired = true;
    this.take(this.lanes.pairing, 0, this.size);
    return dot(x, this.workspace.result, this.size);
  }

  private get lanes(): Lanes {
    return this.workspace.lanes();
  }

  private take(vectors: Float64Array, from: number, to: number): void {
    const { result } = this.workspace;
    for (let i = from, at = from * LANES + this.lane; i < to; i++, at += LANES)
      result[i] = vectors[at];
  }
}
