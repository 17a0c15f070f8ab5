import type { Mesh } from '@ritz/mesh';

/** One cell of a mesh at a time. */
export class CellGeometry {
  /** Three coordinates for each corner; in the plane the third is 0. */
  readonly corners = new Float64Array(12);
  /** Likewise, the gradient of each barycentric coordinate. */
  readonly gradients = new Float64Array(12);
  volume = 0;

  constructor(private readonly mesh: Mesh) {}

  moveTo(cell: number): this {
    const { dimension, points, cells } = this.mesh;
    const { corners: c, gradients: g } = this;
    for (let a = 0; a <= dimension; a++) {
      const start = cells[cell * (dimension + 1) + a] * dimension;
      for (let i = 0; i < dimension; i++) c[3 * a + i] = points[start + i];
    }
    // A triangle is taken as the base of a tetrahedron of height 1.
    if (dimension === 2) [c[9], c[10], c[11]] = [c[0], c[1], 1];
    for (let a = 1; a <= 3; a++) {
      const p = 3 * ((a % 3) + 1);
      const q = 3 * (((a + 1) % 3) + 1);
      for (let i = 0; i < 3; i++) {
        const j = (i + 1) % 3;
        const k = (i + 2) % 3;
        g[3 * a + i] =
          (c[p + j] - c[j]) * (c[q + k] - c[k]) - (c[p + k] - c[k]) * (c[q + j] - c[j]);
      }
    }
    const determinant = g[3] * (c[3] - c[0]) + g[4] * (c[4] - c[1]) + g[5] * (c[5] - c[2]);
    for (let k = 3; k < 12; k++) g[k] /= determinant;
    for (let i = 0; i < dimension; i++) g[i] = -(g[3 + i] + g[6 + i] + g[9 + i]);
    this.volume = Math.abs(determinant) / (dimension === 2 ? 2 : 6);
    return this;
  }

  /** The facet opposite a corner, with its outward normal. */
  facet(corner: number): { area: number; normal: number[] } {
    const inward = this.gradients.subarray(3 * corner, 3 * corner + 3);
    const slope = Math.hypot(...inward);
    return {
      area: this.mesh.dimension * this.volume * slope,
      normal: Array.from(inward, (entry) => -entry / slope),
    };
  }

  /** Writes the three coordinates of a point. */
  place<T extends number[] | Float64Array>(lambda: readonly number[], into: T): T {
    for (let i = 0; i < 3; i++) {
      let total = 0;
      for (let a = 0; a < lambda.length; a++) total += lambda[a] * this.corners[3 * a + i];
      into[i] = total;
    }
    return into;
  }

  barycentric(point: readonly number[]): number[] {
    const { corners, gradients } = this;
    return Array.from({ length: this.mesh.dimension + 1 }, (_, a) =>
      point.reduce((total, x, i) => total + gradients[3 * a + i] * (x - corners[i]), a ? 0 : 1),
    );
  }
}
