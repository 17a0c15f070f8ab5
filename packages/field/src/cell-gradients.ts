import { EDGES, nodesPerCell, type MeshData } from './mesh-data.ts';

/** A function's gradient, cell by cell. */
export interface CellGradients {
  readonly volumes: Float64Array;
  /** The mean of the gradient: `dimension` values for each cell. */
  readonly means: Float64Array;
  /** The mean of its squared length. */
  readonly meanSquares: Float64Array;
}

/** The values of all the maps' entries, and for each cell the index of its map. */
export interface CellMaps {
  readonly entries: ArrayLike<number>;
  readonly pieces: ArrayLike<number>;
}

/**
 * Exact, for the function with these values at the nodes, which are at `points` before any `maps`.
 * Each cell's edges go through its own map, as in the matrices. The moved nodes would not do: they
 * are rounded to the size of their coordinates, and two maps may part a little where they meet.
 */
export function cellGradients(
  mesh: MeshData,
  points: Float64Array,
  values: Float64Array,
  maps?: CellMaps,
): CellGradients {
  const { dimension, degree, cells } = mesh;
  const [corners, perCell] = [dimension + 1, nodesPerCell(mesh)];
  const count = cells.length / perCell;
  const [volumes, meanSquares] = [new Float64Array(count), new Float64Array(count)];
  const means = new Float64Array(count * dimension);
  const between = new Int32Array(16).map((_, k) => k >> 2);
  EDGES.forEach(([a, b], k) => (between[4 * a + b] = between[4 * b + a] = corners + k));
  const [edges, slopes] = [new Float64Array(9), new Float64Array(9)];
  // A triangle is taken as the base of a tetrahedron of height 1.
  edges[8] = 1;

  for (let cell = 0, first = 0; cell < count; cell++, first += perCell) {
    for (let a = 0; a < dimension; a++) {
      const [from, to] = [cells[first] * dimension, cells[first + a + 1] * dimension];
      for (let i = 0; i < dimension; i++) {
        let sum = 0;
        for (let j = 0; j < dimension; j++) {
          const entry = maps
            ? maps.entries[(maps.pieces[cell] * dimension + i) * corners + j]
            : Number(i === j);
          sum += entry * (points[to + j] - points[from + j]);
        }
        edges[3 * a + i] = sum;
      }
    }
    const determinant = invertTransposed(edges, slopes);
    volumes[cell] = Math.abs(determinant) / (dimension === 2 ? 2 : 6);

    // The gradient is linear, so its values at the corners give both means.
    const origin = values[cells[first]];
    let [sumX, sumY, sumZ, squares] = [0, 0, 0, 0];
    for (let at = 0; at < corners; at++) {
      let [x, y, z, base] = [0, 0, 0, 0];
      for (let a = 0; a < corners; a++) {
        const own = values[cells[first + a]] - origin;
        const partial =
          degree === 1 ? own : 4 * (values[cells[first + between[4 * at + a]]] - origin) - own;
        if (a === 0) {
          base = partial;
          continue;
        }
        x += (partial - base) * slopes[3 * a - 3];
        y += (partial - base) * slopes[3 * a - 2];
        z += (partial - base) * slopes[3 * a - 1];
      }
      sumX += x;
      sumY += y;
      sumZ += z;
      squares += x * x + y * y + z * z;
    }
    means[cell * dimension] = sumX / corners;
    means[cell * dimension + 1] = sumY / corners;
    if (dimension === 3) means[cell * dimension + 2] = sumZ / corners;
    meanSquares[cell] = (squares + sumX ** 2 + sumY ** 2 + sumZ ** 2) / (corners * (corners + 1));
  }
  return { volumes, means, meanSquares };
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
