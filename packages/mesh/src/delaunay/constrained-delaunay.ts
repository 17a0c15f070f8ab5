import Delaunator from 'delaunator';
import { boundsOf, distance, inCircle, orientation, type XY } from '../plane.ts';
import { next, triangleOf, Triangulation } from './triangulation.ts';

/** An edge that a triangulation must have, with the label of the triangles on each side, or -1. */
export interface Segment {
  readonly from: number;
  readonly to: number;
  readonly left: number;
  readonly right: number;
}

/** Keeps rows of nearly collinear points off the hull of a drawing of unit size. */
const FRAME: readonly XY[] = [
  [-2, -2],
  [3, -2],
  [3, 3],
  [-2, 3],
];

/**
 * The constrained Delaunay triangulation of what the segments enclose, or nothing if they cross or
 * their labels contradict each other.
 */
export function triangulate(
  points: readonly XY[],
  segments: readonly Segment[],
): Triangulation | undefined {
  const { low, high } = boundsOf(points);
  const size = distance(low, high);
  const scaled = points.map(([x, y]): XY => [(x - low[0]) / size, (y - low[1]) / size]);
  const whole = new Flipper([...scaled, ...FRAME]);
  if (!segments.every((segment, index) => whole.force(segment, index))) return undefined;
  whole.restoreDelaunay();
  const mesh = keepLabelled(whole.mesh, segments);
  const valid = mesh?.labels.every((_, t) => {
    const [a, b, c] = mesh.corners(3 * t).map((index) => points.at(index));
    return a && b && c && orientation(a, b, c) > 0;
  });
  return valid ? mesh : undefined;
}

/** A triangulation whose half-edges can be found by their ends. */
class Flipper {
  readonly mesh: Triangulation;
  private readonly edges = new Map<number, number>();

  constructor(private readonly points: readonly XY[]) {
    // Delaunator's triangles are clockwise, so it is given the mirror image.
    const { triangles, halfedges } = Delaunator.from(points.map(([x, y]) => [x, -y]));
    const unset = (length: number): number[] => new Array<number>(length).fill(-1);
    const count = triangles.length;
    this.mesh = new Triangulation([...triangles], [...halfedges], unset(count), unset(count / 3));
    for (let edge = 0; edge < count; edge++) this.edges.set(this.keyOf(edge), edge);
  }

  /** Flips away the edges across a segment, as Sloan does ("A fast algorithm for generating constrained Delaunay triangulations"). */
  force({ from, to }: Segment, index: number): boolean {
    const { mesh, points, edges } = this;
    const key = from * points.length + to;
    const crosses = (edge: number): boolean => {
      const [a, b] = [points[mesh.starts[edge]], points[mesh.starts[next(edge)]]];
      const [p, q] = [points[from], points[to]];
      return (
        orientation(p, q, a) * orientation(p, q, b) < 0 &&
        orientation(a, b, p) * orientation(a, b, q) < 0
      );
    };
    const across = edges.has(key)
      ? []
      : [...edges.values()].filter((e) => e < mesh.twins[e] && crosses(e));
    const queue = across.map((edge) => this.keyOf(edge));
    for (let k = 0; k < queue.length && k < 10 + across.length ** 3; k++) {
      const edge = edges.get(queue[k])!;
      if (!this.canFlip(edge)) {
        queue.push(queue[k]);
        continue;
      }
      const diagonal = next(this.flip(edge)[0]);
      if (crosses(diagonal)) queue.push(this.keyOf(diagonal));
    }
    const edge = edges.get(key);
    if (edge === undefined || mesh.segments[edge] >= 0) return false;
    mesh.segments[edge] = mesh.segments[mesh.twins[edge]] = index;
    return true;
  }

  restoreDelaunay(): void {
    const { mesh, points } = this;
    const queue = new Set(mesh.starts.keys());
    for (const edge of queue) {
      queue.delete(edge);
      if (!this.canFlip(edge)) continue;
      const [a, b, c] = mesh.corners(edge).map((index) => points[index]);
      if (!inCircle(a, b, c, points[mesh.corners(mesh.twins[edge])[2]])) continue;
      for (const first of this.flip(edge))
        queue
          .add(first)
          .add(first + 1)
          .add(first + 2);
    }
  }

  private canFlip(edge: number): boolean {
    const { mesh, points } = this;
    if (mesh.segments[edge] >= 0 || mesh.twins[edge] < 0) return false;
    const [a, b, c] = mesh.corners(edge).map((index) => points[index]);
    const d = points[mesh.corners(mesh.twins[edge])[2]];
    const least = 1e-12 * distance(c, d) ** 2;
    return orientation(a, d, c) > least && orientation(d, b, c) > least;
  }

  private flip(edge: number): number[] {
    for (const half of [edge, this.mesh.twins[edge]]) this.edges.delete(this.keyOf(half));
    const firsts = this.mesh.flip(edge);
    for (const first of firsts) {
      for (let half = first; half < first + 3; half++) this.edges.set(this.keyOf(half), half);
    }
    return firsts;
  }

  private keyOf(edge: number): number {
    return this.mesh.starts[edge] * this.points.length + this.mesh.starts[next(edge)];
  }
}

/** Spreads the segments' labels over the triangles, and drops those outside. */
function keepLabelled(
  whole: Triangulation,
  segments: readonly Segment[],
): Triangulation | undefined {
  const { starts, twins } = whole;
  const pending = whole.segments.flatMap((index, edge) => {
    if (index < 0) return [];
    const { from, left, right } = segments[index];
    return [[triangleOf(edge), starts[edge] === from ? left : right]];
  });
  const labels = new Map<number, number>();
  for (const [t, label] of pending) {
    if (labels.has(t)) {
      if (labels.get(t) !== label) return undefined;
      continue;
    }
    labels.set(t, label);
    for (let edge = 3 * t; edge < 3 * t + 3; edge++) {
      if (whole.segments[edge] < 0 && twins[edge] >= 0)
        pending.push([triangleOf(twins[edge]), label]);
    }
  }
  const kept = [...labels.keys()].filter((t) => labels.get(t)! >= 0);
  const edges = kept.flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]);
  const renumbered = new Map(edges.map((edge, index) => [edge, index]));
  return new Triangulation(
    edges.map((edge) => starts[edge]),
    edges.map((edge) => renumbered.get(twins[edge]) ?? -1),
    edges.map((edge) => whole.segments[edge]),
    kept.map((t) => labels.get(t)!),
  );
}
