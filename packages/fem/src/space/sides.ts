// A side is a facet as one of its cells has it: (dimension + 1) · cell + the corner opposite.
import type { Mesh } from '@ritz/mesh';

export class Sides {
  /** The same facet in the other cell, or −1 on the outer boundary. */
  readonly twins: Int32Array;
  /** The sides whose lowest point is the same are a linked list. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly keys: Float64Array;

  constructor(private readonly mesh: Mesh) {
    const { dimension, points, cells } = mesh;
    this.twins = new Int32Array(cells.length).fill(-1);
    this.first = new Int32Array(points.length / dimension).fill(-1);
    this.next = new Int32Array(cells.length);
    this.keys = new Float64Array(cells.length);
    const facet = new Int32Array(dimension);
    for (let side = 0; side < cells.length; side++) {
      const start = side - (side % (dimension + 1));
      for (let k = 0; k < dimension; k++) facet[k] = cells[start + k + Number(start + k >= side)];
      const twin = this.find(facet.sort());
      if (twin >= 0) {
        this.twins[twin] = side;
        this.twins[side] = twin;
      } else {
        this.keys[side] = this.key(facet);
        this.next[side] = this.first[facet[0]];
        this.first[facet[0]] = side;
      }
    }
  }

  outer(): number[] {
    const sides: number[] = [];
    this.twins.forEach((twin, side) => twin < 0 && sides.push(side));
    return sides;
  }

  /** With the other side of each inner facet. */
  withTwins(sides: readonly number[]): number[] {
    return sides.flatMap((side) => (this.twins[side] < 0 ? side : [side, this.twins[side]]));
  }

  /** One side for each facet in a list of their points, always the same of an inner facet's two. */
  of(facets: Int32Array): number[] {
    const { dimension } = this.mesh;
    return Array.from({ length: facets.length / dimension }, (_, k) => {
      const side = this.find(facets.slice(k * dimension, (k + 1) * dimension).sort());
      if (side < 0) throw new Error("a boundary's facet is in no cell");
      return side;
    });
  }

  private find(sorted: Int32Array): number {
    const key = this.key(sorted);
    let side = this.first[sorted[0]];
    while (side >= 0 && this.keys[side] !== key) side = this.next[side];
    return side;
  }

  private key(sorted: Int32Array): number {
    return sorted[1] * this.first.length + sorted[sorted.length - 1];
  }
}
