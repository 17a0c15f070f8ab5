import { EDGES, nodesPerCell, type Cells } from './mesh-data.ts';

/** The values of all the maps' entries, and for each cell the index of its map. */
export interface CellMaps {
  readonly entries: ArrayLike<number>;
  readonly pieces: ArrayLike<number>;
}

/**
 * Gradients on one cell at a time, of a mesh whose nodes are at `points` before any `maps`.
 * Each cell's edges go through its own map, as in the matrices. The moved nodes would not do: they
 * are rounded to the size of their coordinates, and two maps may part a little where they meet.
 */
export class CellSlopes {
  volume = 0;
  /** Three entries, which `at` writes. */
  readonly gradient = new Float64Array(3);
  private first = 0;
  private readonly edges = new Float64Array(9);
  private readonly slopes = new Float64Array(9);
  /** The node between corners a and b is entry 4 a + b. */
  private readonly between = new Int32Array(16).map((_, k) => k >> 2);

  constructor(
    private readonly mesh: Cells,
    private readonly points: Float64Array,
    private readonly maps?: CellMaps,
  ) {
    const { between, edges } = this;
    EDGES.forEach(
      ([a, b], k) => (between[4 * a + b] = between[4 * b + a] = mesh.dimension + 1 + k),
    );
    // A triangle is taken as the base of a tetrahedron of height 1.
    edges[8] = 1;
  }

  moveTo(cell: number): void {
    const { mesh, points, maps, edges } = this;
    const { dimension, cells } = mesh;
    const first = (this.first = cell * nodesPerCell(mesh));
    for (let a = 0; a < dimension; a++) {
      const [from, to] = [cells[first] * dimension, cells[first + a + 1] * dimension];
      for (let i = 0; i < dimension; i++) {
        let sum = 0;
        for (let j = 0; j < dimension; j++) {
          const entry = maps
            ? maps.entries[(maps.pieces[cell] * dimension + i) * (dimension + 1) + j]
            : Number(i === j);
          sum += entry * (points[to + j] - points[from + j]);
        }
        edges[3 * a + i] = sum;
      }
    }
    this.volume = Math.abs(invertTransposed(edges, this.slopes)) / (dimension === 2 ? 2 : 6);
  }

  /** The gradient at a corner, of the function with these values at the nodes. */
  at(corner: number, values: Float64Array): Float64Array {
    const { first, between, slopes, gradient } = this;
    const { dimension, degree, cells } = this.mesh;
    const origin = values[cells[first]];
    let [x, y, z, base] = [0, 0, 0, 0];
    for (let a = 0; a <= dimension; a++) {
      const own = values[cells[first + a]] - origin;
      const partial =
        degree === 1 ? own : 4 * (values[cells[first + between[4 * corner + a]]] - origin) - own;
      if (a === 0) {
        base = partial;
        continue;
      }
      x += (partial - base) * slopes[3 * a - 3];
      y += (partial - base) * slopes[3 * a - 2];
      z += (partial - base) * slopes[3 * a - 1];
    }
    gradient[0] = x;
    gradient[1] = y;
    gradient[2] = z;
    return gradient;
  }
}

/** Of a 3 × 3 matrix by rows. Returns the determinant. */
function invertTransposed(m: Float64Array, into: Float64Array): number {
  for (let a = 0; a < 9; a += 3) {
    const p = (a + 3) % 9;
    const q = (a + 6) % 9;
    into[a] = m[p + 1] * m[q + 2] - m[p + 2] * m[q + 1];
    into[a + 1] = m[p + 2] * m[q] - m[p] * m[q + 2];
    into[a + 2] = m[p] * m[q + 1] - m[p + 1] * m[q];
  }
  const determinant = m[0] * into[0] + m[1] * into[1] + m[2] * into[2];
  for (let k = 0; k < 9; k++) into[k] /= determinant;
  return determinant;
}
