// Ruppert's refinement ("A Delaunay refinement algorithm for quality 2-dimensional mesh
// generation"), with a size at each point. Work for shape alone stops at a share of that size,
// which is what ends it in cusps and other small angles of the input.
import { angleAt, distance, inCircle, orientation, projection, type XY } from '../plane.ts';
import { next, previous, triangleOf, type Triangulation } from './triangulation.ts';

/** The largest circumradius, over the local size and over the shortest edge (27° angles). */
const RADIUS_BY_SIZE = 0.75;
const RADIUS_BY_EDGE = 1.1;
const SMALLEST_SHARE = 0.25;
/** An angle that faces a segment and is wider than this is cut, in thin parts too. */
const WIDEST_ANGLE = 0.75 * Math.PI;
const THINNEST_SHARE = 1e-3;

export interface Refinement {
  readonly triangulation: Triangulation;
  /** These two grow as points are added. */
  readonly points: XY[];
  readonly sizes: number[];
  readonly growth: number;
  /** The largest size in triangles of each label. */
  readonly labelSizes: readonly number[];
  /** The point a share of the way between two points of a segment, and how to record its number. */
  divide(segment: number, from: number, to: number, share: number): [XY, (point: number) => void];
  /** Called as the mesh grows; it throws to end the work. */
  checkCount(triangles: number): void;
}

export function refineTriangulation(refinement: Refinement): void {
  new Refiner(refinement).run();
}

class Refiner {
  private readonly mesh: Triangulation;
  private readonly points: XY[];
  private readonly sizes: number[];
  private pending = new Set<number>();

  constructor(private readonly task: Refinement) {
    ({ triangulation: this.mesh, points: this.points, sizes: this.sizes } = task);
  }

  run(): void {
    this.spreadSizes();
    this.pending = new Set(this.mesh.labels.keys());
    while (this.pending.size > 0) {
      const round = this.pending;
      this.pending = new Set();
      for (const t of round) if (!this.pending.has(t)) this.improve(t);
    }
  }

  /** Lowers sizes until none grows faster than allowed along an edge. */
  private spreadSizes(): void {
    const { mesh, points, sizes } = this;
    const neighbours = points.map((): number[] => []);
    mesh.starts.forEach((a, edge) => {
      const b = mesh.starts[next(edge)];
      neighbours[a].push(b);
      if (mesh.twins[edge] < 0) neighbours[b].push(a);
    });
    const queue = new Set([...points.keys()].sort((a, b) => sizes[a] - sizes[b]));
    for (const a of queue) {
      queue.delete(a);
      for (const b of neighbours[a]) {
        const size = sizes[a] + this.task.growth * distance(points[a], points[b]);
        if (size >= 0.99 * sizes[b]) continue;
        sizes[b] = size;
        queue.add(b);
      }
    }
  }

  private improve(t: number): void {
    const { mesh, points, sizes } = this;
    const [i, j, k] = mesh.corners(3 * t);
    const [a, b, c] = [points[i], points[j], points[k]];
    const size = (sizes[i] + sizes[j] + sizes[k]) / 3;
    for (let edge = 3 * t; edge < 3 * t + 3; edge++) {
      if (mesh.segments[edge] < 0) continue;
      const [from, to, apex] = mesh.corners(edge).map((index) => points[index]);
      if (angleAt(apex, from, to) < WIDEST_ANGLE) continue;
      const foot = projection(from, to, apex);
      const shorter = Math.min(foot, 1 - foot) * distance(from, to);
      if (shorter > THINNEST_SHARE * size && this.splitSegment(edge, foot)) return;
    }
    const centre = circumcentre(a, b, c);
    const radius = distance(centre, a);
    const shortest = Math.min(distance(a, b), distance(b, c), distance(c, a));
    const misshapen = radius > RADIUS_BY_EDGE * shortest && radius > SMALLEST_SHARE * size;
    if (misshapen || radius > RADIUS_BY_SIZE * size) this.insert(t, centre);
  }

  /** Adds a triangle's circumcentre, or else splits a segment that it is too near to or beyond. */
  private insert(t: number, centre: XY): void {
    const { mesh, points, sizes } = this;
    const cavity = [t];
    let [host, blocked] = [-1, false];
    for (const u of cavity) {
      let inside = true;
      for (let edge = 3 * u; edge < 3 * u + 3; edge++) {
        const [i, j] = [mesh.starts[edge], mesh.starts[next(edge)]];
        const [a, b] = [points[i], points[j]];
        const beyond = orientation(a, b, centre) < -1e-12 * distance(a, b) ** 2;
        inside &&= !beyond;
        const twin = mesh.twins[edge];
        if (mesh.segments[edge] < 0) {
          const other = triangleOf(twin);
          if (!cavity.includes(other) && this.inCircle(twin, centre)) cavity.push(other);
        } else if (beyond || Math.abs(angleAt(centre, a, b)) > Math.PI / 2) {
          // Seen from a point on it, a segment spans π or, by rounding, −π.
          const long = distance(a, b) > SMALLEST_SHARE * (sizes[i] + sizes[j]);
          if (long && this.splitSegment(edge, 0.5)) {
            this.pending.add(t);
            return;
          }
          blocked = true;
        }
      }
      if (inside) host = u;
    }
    if (blocked || host < 0) return;
    this.settle(centre, mesh.splitTriangle(host, points.length), Infinity);
  }

  /** False if a curve's point is so far off its chord that a triangle would turn over. */
  private splitSegment(edge: number, share: number): boolean {
    const { mesh, points, sizes } = this;
    const [from, to] = mesh.corners(edge);
    const [point, record] = this.task.divide(mesh.segments[edge], from, to, share);
    for (const half of [edge, mesh.twins[edge]]) {
      if (half < 0) continue;
      const [a, b, c] = mesh.corners(half).map((index) => points[index]);
      if (orientation(a, point, c) <= 0 || orientation(point, b, c) <= 0) return false;
    }
    record(points.length);
    const size = sizes[from] + share * (sizes[to] - sizes[from]);
    this.settle(point, mesh.splitEdge(edge, points.length), size);
    return true;
  }

  /** Flips the edges that face a new point until they are Delaunay, and gives it its size. */
  private settle(point: XY, facing: number[], largest: number): void {
    const { mesh, points, sizes, task } = this;
    points.push(point);
    let size = largest;
    for (let edge = facing.pop(); edge !== undefined; edge = facing.pop()) {
      const twin = mesh.twins[edge];
      if (mesh.segments[edge] < 0 && this.inCircle(twin, point)) {
        const [b, a, d] = mesh.corners(twin).map((index) => points[index]);
        if (orientation(a, d, point) > 0 && orientation(d, b, point) > 0) {
          facing.push(...mesh.flip(edge));
          continue;
        }
      }
      const [t, start] = [triangleOf(edge), mesh.starts[edge]];
      const grown = sizes[start] + task.growth * distance(points[start], point);
      size = Math.min(size, grown, task.labelSizes[mesh.labels[t]]);
      this.pending.add(t);
    }
    sizes.push(size);
    task.checkCount(mesh.labels.length);
  }

  /** Whether a point is inside the circumcircle of a half-edge's triangle. */
  private inCircle(edge: number, p: XY): boolean {
    const { starts } = this.mesh;
    const a = this.points[starts[edge]];
    const b = this.points[starts[next(edge)]];
    const c = this.points[starts[previous(edge)]];
    return inCircle(a, b, c, p);
  }
}

function circumcentre(a: XY, b: XY, c: XY): XY {
  const [bx, by, cx, cy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
  const [bb, cc, area] = [bx * bx + by * by, cx * cx + cy * cy, 2 * orientation(a, b, c)];
  return [a[0] + (cy * bb - by * cc) / area, a[1] + (bx * cc - cx * bb) / area];
}
