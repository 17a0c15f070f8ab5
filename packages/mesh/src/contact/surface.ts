import type { Mesh } from '../shape.ts';
import { cross } from '../vectors.ts';

/** Facets that meet at a larger angle than this, in radians, make a corner and not a curve. */
const SHARPEST_BEND = 1.1;
/** Of the facets around a node, only so many are compared. */
const MOST_AROUND = 32;

interface Facet {
  /** Outward, and of length 1. */
  readonly normal: readonly number[];
  readonly width: number;
}

/** The facets that have only one cell. Each is a side: (dimension + 1) · cell + the corner opposite. */
export class Surface {
  private around?: Map<number, number[]>;
  private readonly bulges = new Map<number, number>();

  constructor(
    readonly mesh: Pick<Mesh, 'dimension' | 'points' | 'cells'>,
    readonly sides: Int32Array,
  ) {}

  /** A generous estimate of how far the true surface curves away from the facets near a cell. */
  bulgeNear(cell: number): number {
    const { dimension, cells } = this.mesh;
    const nodes = cells.subarray((dimension + 1) * cell, (dimension + 1) * (cell + 1));
    return Math.max(...Array.from(nodes, (node) => this.bulges.get(node) ?? this.bulgeAt(node)));
  }

  /** A chord of length h strays h θ / 8 from an arc that turns by θ. This allows twice as much. */
  private bulgeAt(node: number): number {
    this.around ??= this.sidesByNode();
    const facets = (this.around.get(node) ?? []).map((side) => this.facet(side));
    let bulge = 0;
    for (const { normal, width } of facets) {
      for (const other of facets) {
        const chord = Math.hypot(...minus(normal, other.normal));
        const angle = 2 * Math.asin(chord / 2);
        if (angle < SHARPEST_BEND) bulge = Math.max(bulge, (width * angle) / 4);
      }
    }
    this.bulges.set(node, bulge);
    return bulge;
  }

  private sidesByNode(): Map<number, number[]> {
    const around = new Map<number, number[]>();
    for (const side of this.sides) {
      for (const node of this.nodesOf(side)) {
        const sides = around.get(node) ?? [];
        if (sides.length < MOST_AROUND) sides.push(side);
        around.set(node, sides);
      }
    }
    return around;
  }

  private nodesOf(side: number): Int32Array {
    const { dimension, cells } = this.mesh;
    const opposite = side % (dimension + 1);
    const first = side - opposite;
    return cells.subarray(first, first + dimension + 1).filter((_, k) => k !== opposite);
  }

  private facet(side: number): Facet {
    const { dimension, points, cells } = this.mesh;
    const place = (node: number): number[] =>
      [0, 1, 2].map((axis) => (axis < dimension ? points[dimension * node + axis] : 0));
    const [a, b, c] = Array.from(this.nodesOf(side), place);
    const [u, v] = [minus(b, a), c ? minus(c, a) : [0, 0, 1]];
    const across = cross(u, v);
    const height = minus(a, place(cells[side])).reduce((sum, x, k) => sum + x * across[k], 0);
    const length = Math.sign(height) * Math.hypot(...across);
    const edges = c ? [u, v, minus(c, b)] : [u];
    return {
      normal: across.map((x) => x / length),
      width: Math.max(...edges.map((edge) => Math.hypot(...edge))),
    };
  }
}

function minus(a: readonly number[], b: readonly number[]): number[] {
  return a.map((x, k) => x - b[k]);
}
