import { next, previous, triangleOf, type Triangulation } from '../delaunay/triangulation.ts';
import { combine, difference, frozen, transform, type Matrix, type Moving } from './motion.ts';
import { costOf, strainOfTriangle, type Strain } from './strain.ts';

/** How an added point may move: anywhere, or along its segment. */
export interface Freedom {
  /** Projections onto the directions in which it may follow any neighbour. */
  readonly slides: readonly Matrix[];
  readonly onSegment: boolean;
}

export const FREE: Freedom = {
  slides: [
    [1, 0, 0, 1],
    [1, 0, 0, 0],
    [0, 0, 0, 1],
  ],
  onSegment: false,
};

/** A whole step comes first, as it can make two maps the same. */
const STEPS = [1, 0.4, 0.15, -0.15, 0.05, -0.05];
/** Keeps the energy of a fold finite, so that a search can see it get less. */
const SOFTNESS = 1e-3;
/** The aspect ratio at which a thin triangle counts double, as the fine mesh must follow it. */
const THIN = 20;
const GAIN = 0.999;

/** Triangles whose corners move with the parameters, each of which will be a piece. */
export class CoarseMesh {
  constructor(
    readonly triangles: Triangulation,
    readonly points: Moving[],
    /** For the points that a search may move. */
    readonly freedoms: Map<number, Freedom>,
    /** Of the pieces that are not among the triangles. */
    private readonly otherStrains: readonly Strain[],
  ) {}

  copy(): CoarseMesh {
    const { triangles, points, freedoms, otherStrains } = this;
    return new CoarseMesh(triangles.copy(), [...points], new Map(freedoms), otherStrains);
  }

  strain(t: number): Strain {
    const [a, b, c] = this.triangles.corners(3 * t).map((index) => this.points[index].at);
    return strainOfTriangle(a, b, c);
  }

  cost(): number {
    return costOf([...this.otherStrains, ...this.triangles.labels.map((_, t) => this.strain(t))]);
  }

  /** Smooth where the cost is not, and ruled by the worst triangles. */
  energies(): number[] {
    return this.triangles.labels.map((_, t) => this.energy(...this.triangles.corners(3 * t)));
  }

  /** Flips edges, from these outwards, for as long as that lowers the energy. */
  flipFrom(edges: Iterable<number>): void {
    const { triangles } = this;
    const queue = new Set(edges);
    for (const edge of queue) {
      queue.delete(edge);
      const [before, after] = this.flipEnergies(edge);
      if (!(after < GAIN * before)) continue;
      for (const first of triangles.flip(edge))
        queue
          .add(first)
          .add(first + 1)
          .add(first + 2);
    }
  }

  /** Flips the edges where that lowers the cost, which gathers triangles with one map. */
  simplify(): void {
    const { triangles } = this;
    let strains = [...triangles.labels.map((_, t) => this.strain(t)), ...this.otherStrains];
    let cost = costOf(strains);
    const signatures = new Set(strains.map(({ signature }) => signature));
    for (const edge of [...triangles.starts.keys(), ...triangles.starts.keys()]) {
      if (triangles.twins[edge] < edge || this.flipEnergies(edge)[1] === Infinity) continue;
      const [t, u] = [triangleOf(edge), triangleOf(triangles.twins[edge])];
      const [a, b, c, d] = this.quadrilateral(edge).map((index) => this.points[index].at);
      const pair = [strainOfTriangle(a, d, c), strainOfTriangle(d, b, c)];
      const gathers = pair.some(({ signature, terms }) => signatures.has(signature) || terms === 2);
      if (!gathers || strains[t].signature === strains[u].signature) continue;
      const flipped = strains.with(t, pair[0]).with(u, pair[1]);
      const lower = costOf(flipped);
      if (!(lower < GAIN * cost)) continue;
      triangles.flip(edge);
      [cost, strains] = [lower, flipped];
      for (const { signature } of pair) signatures.add(signature);
    }
  }

  /**
   * Lowers the energy round an added point, by steps towards its neighbours' places or towards
   * their displacements alone. It stays a linear combination of the drawing's points.
   */
  relax(point: number): void {
    const { triangles, points } = this;
    const { slides, onSegment } = this.freedoms.get(point)!;
    const spokes = [...triangles.starts.keys()].filter((edge) => triangles.starts[edge] === point);
    const rim = spokes.map((edge) => triangles.corners(edge).slice(1));
    const energyAt = (at: Float64Array, limit: number): number => {
      let sum = 0;
      for (const [b, c] of rim)
        if ((sum += energyOf(at, points[b].at, points[c].at)) > limit) break;
      return sum;
    };
    const along = spokes.flatMap((edge, k) =>
      rim[k].filter((_, side) => triangles.segments[side === 0 ? edge : previous(edge)] >= 0),
    );
    let energy = energyAt(points[point].at, Infinity);
    const trial = new Float64Array(points[point].at.length);
    const advance = (direction: Moving): void => {
      const { at } = points[point];
      for (const step of STEPS) {
        for (let k = 0; k < at.length; k++) trial[k] = at[k] + step * direction.at[k];
        const lower = energyAt(trial, energy);
        if (!(lower < GAIN * energy)) continue;
        energy = lower;
        points[point] = combine([1, points[point]], [step, direction]);
        return;
      }
    };
    for (const neighbour of new Set(rim.flat())) {
      const towards = (): Moving => difference(points[neighbour], points[point]);
      if (onSegment && along.includes(neighbour)) advance(towards());
      for (const slide of slides) {
        const direction = transform(slide, towards());
        advance(difference(direction, frozen(direction)));
        advance(direction);
      }
    }
    this.flipFrom(spokes.flatMap((edge) => [edge, next(edge)]));
  }

  private quadrilateral(edge: number): number[] {
    const { triangles } = this;
    return [...triangles.corners(edge), triangles.starts[previous(triangles.twins[edge])]];
  }

  private flipEnergies(edge: number): [before: number, after: number] {
    if (this.triangles.segments[edge] >= 0) return [0, Infinity];
    const [a, b, c, d] = this.quadrilateral(edge);
    return [
      this.energy(a, b, c) + this.energy(b, a, d),
      this.energy(a, d, c) + this.energy(d, b, c),
    ];
  }

  private energy(a: number, b: number, c: number): number {
    return energyOf(this.points[a].at, this.points[b].at, this.points[c].at);
  }
}

/** The fourth power of the worst |J|² / 2 det J over the samples; infinite if not anticlockwise. */
function energyOf(a: Float64Array, b: Float64Array, c: Float64Array): number {
  const [ux, uy, vx, vy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
  const area = ux * vy - uy * vx;
  const [uu, uv, vv] = [ux * ux + uy * uy, ux * vx + uy * vy, vx * vx + vy * vy];
  if (area <= 1e-9 * (uu + vv)) return Infinity;
  let worst = 0;
  for (let k = 0; k < a.length; k += 2) {
    const px = b[k] - a[k];
    const py = b[k + 1] - a[k + 1];
    const qx = c[k] - a[k];
    const qy = c[k + 1] - a[k + 1];
    const norm = vv * (px * px + py * py) - 2 * uv * (px * qx + py * qy) + uu * (qx * qx + qy * qy);
    const det = (px * qy - py * qx) / area;
    worst = Math.max(worst, norm / (det + Math.sqrt(det * det + SOFTNESS * SOFTNESS)));
  }
  const aspect = (uu + vv - uv) / (Math.sqrt(3) * area);
  const badness = (worst / (area * area)) * (1 + (aspect / THIN) ** 2);
  return badness * badness * badness * badness;
}
