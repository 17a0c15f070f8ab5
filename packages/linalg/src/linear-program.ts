import { dot, largestMagnitude } from './dense/vector.ts';

/** The set lower ≤ y ≤ upper, rows_m · y ≥ limits_m. */
export interface Polytope {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
  readonly rows: readonly ArrayLike<number>[];
  readonly limits: ArrayLike<number>;
}

const FEASIBLE = 1e-12;
const SMALLEST_PIVOT = 1e-11;

/**
 * Minimises cost · y over a polytope by the dual simplex method. It starts at the best corner of
 * the box and takes in the most violated constraint at each step, so the multipliers are never
 * negative, and give a lower bound wherever it stops.
 */
export class DualSimplex {
  private readonly n: number;
  /** Variables are scaled to [−1, 1], and rows to a largest entry of 1. */
  private readonly scales: Float64Array;
  private readonly rowScales: number[];
  /** The polytope's rows, then y_q ≥ lower_q and −y_q ≥ −upper_q for each q. */
  private readonly normals: Float64Array[];
  private readonly limits: number[];
  /** The constraints that meet at the vertex, their multipliers, and the edge that leaves each. */
  private readonly active: Int32Array;
  private readonly duals: Float64Array;
  private readonly edges: Float64Array[];
  private readonly vertex: Float64Array;
  private readonly slopes: Float64Array;
  private readonly multipliers: Float64Array;

  constructor({ lower, upper, rows, limits }: Polytope) {
    const n = (this.n = lower.length);
    const scales = (this.scales = Float64Array.from(
      lower,
      (low, q) => Math.max(Math.abs(low), Math.abs(upper[q])) || 1,
    ));
    const scaled = rows.map((row) => scales.map((scale, q) => scale * row[q]));
    this.rowScales = scaled.map((row) => largestMagnitude(row) || 1);
    this.normals = scaled.map((row, m) => row.map((entry) => entry / this.rowScales[m]));
    this.limits = this.rowScales.map((scale, m) => limits[m] / scale);
    for (let q = 0; q < n; q++) {
      this.normals.push(
        new Float64Array(n).fill(1, q, q + 1),
        new Float64Array(n).fill(-1, q, q + 1),
      );
      this.limits.push(lower[q] / scales[q], -upper[q] / scales[q]);
    }
    this.active = new Int32Array(n);
    this.edges = Array.from(scales, () => new Float64Array(n));
    [this.duals, this.vertex, this.slopes] = [0, 1, 2].map(() => new Float64Array(n));
    this.multipliers = new Float64Array(rows.length);
  }

  /** The rows' multipliers at the optimum. The array is reused by the next call. */
  solve(cost: ArrayLike<number>): Float64Array {
    const { n, active, duals, edges, vertex, multipliers } = this;
    for (let q = 0; q < n; q++) {
      const sign = cost[q] < 0 ? -1 : 1;
      active[q] = multipliers.length + 2 * q + (sign < 0 ? 1 : 0);
      duals[q] = sign * cost[q] * this.scales[q];
      vertex[q] = sign * this.limits[active[q]];
      edges[q].fill(0)[q] = sign;
    }
    for (let steps = 20 * (n + 2); steps > 0 && this.step();) steps--;
    multipliers.fill(0);
    for (let k = 0; k < n; k++) {
      if (active[k] < multipliers.length)
        multipliers[active[k]] = duals[k] / this.rowScales[active[k]];
    }
    return multipliers;
  }

  /** A variable at the corner where the last solve ended. */
  at(q: number): number {
    return this.vertex[q] * this.scales[q];
  }

  private step(): boolean {
    const { n, normals, limits, active, duals, edges, vertex, slopes } = this;
    let entering = -1;
    let violation = FEASIBLE;
    for (let m = 0; m < normals.length; m++) {
      const gap = limits[m] - dot(normals[m], vertex);
      if (gap > violation && !active.includes(m)) [entering, violation] = [m, gap];
    }
    if (entering < 0) return false;
    let leaving = -1;
    let length = Infinity;
    for (let k = 0; k < n; k++) {
      slopes[k] = dot(normals[entering], edges[k]);
      if (slopes[k] <= SMALLEST_PIVOT) continue;
      const allowed = duals[k] / slopes[k];
      if (allowed < length || (allowed === length && slopes[k] > slopes[leaving]))
        [leaving, length] = [k, allowed];
    }
    if (leaving < 0) return false;
    const edge = edges[leaving];
    for (let q = 0; q < n; q++) {
      edge[q] /= slopes[leaving];
      vertex[q] += violation * edge[q];
    }
    for (let k = 0; k < n; k++) {
      if (k === leaving || slopes[k] === 0) continue;
      duals[k] = Math.max(0, duals[k] - length * slopes[k]);
      for (let q = 0; q < n; q++) edges[k][q] -= slopes[k] * edge[q];
    }
    duals[leaving] = length;
    active[leaving] = entering;
    return true;
  }
}
