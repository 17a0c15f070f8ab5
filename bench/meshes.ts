import { type SparseMatrix, fromTriplets, seededRandom } from '@ritz/linalg';
import Delaunator from 'delaunator';

/** The connectivity of a simplicial mesh. */
export interface Mesh {
  readonly nodes: number;
  readonly nodesPerCell: number;
  readonly cells: ArrayLike<number>;
}

/** The Delaunay triangulation of random points in a square, numbered as they were drawn. */
export function triangleMesh(nodes: number, seed = 1): Mesh {
  const points = Float64Array.from({ length: 2 * nodes }, seededRandom(seed));
  return { nodes, nodesPerCell: 3, cells: new Delaunator(points).triangles };
}

/**
 * A cube of `side`³ nodes, numbered at random. Each little cube is cut into six tetrahedra by coning
 * from its lowest-numbered corner, and each face from its own, so that the cuts agree.
 */
export function tetrahedronMesh(side: number, seed = 1): Mesh {
  const random = seededRandom(seed);
  const keys = Float64Array.from({ length: side ** 3 }, random);
  const label = Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
  const cells: number[] = [];
  for (let origin = 0; origin < label.length; origin++) {
    const place = [origin % side, Math.floor(origin / side) % side, Math.floor(origin / side ** 2)];
    if (place.includes(side - 1)) continue;
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map(
      (bits) => label[origin + (bits & 1) + side * ((bits >> 1) & 1) + side ** 2 * (bits >> 2)],
    );
    const apex = corners.indexOf(Math.min(...corners));
    for (const [normal, u, v] of [
      [1, 2, 4],
      [2, 4, 1],
      [4, 1, 2],
    ]) {
      const face = [0, u, u | v, v].map((bits) => corners[apex ^ normal ^ bits]);
      const lowest = face.indexOf(Math.min(...face));
      const [a, b, c, d] = face.map((_, k) => face[(lowest + k) % 4]);
      cells.push(corners[apex], a, b, c, corners[apex], a, c, d);
    }
  }
  return { nodes: label.length, nodesPerCell: 4, cells };
}

/** The mesh with a node added on each edge, as for quadratic elements. */
export function withEdgeNodes({ nodes, nodesPerCell, cells }: Mesh): Mesh {
  const edgeNodes = new Map<number, number>();
  const enriched: number[] = [];
  for (let first = 0; first < cells.length; first += nodesPerCell) {
    for (let a = first; a < first + nodesPerCell; a++) {
      enriched.push(cells[a]);
      for (let b = first; b < a; b++) {
        const edge = Math.min(cells[a], cells[b]) * nodes + Math.max(cells[a], cells[b]);
        const node = edgeNodes.get(edge) ?? nodes + edgeNodes.size;
        edgeNodes.set(edge, node);
        enriched.push(node);
      }
    }
  }
  return {
    nodes: nodes + edgeNodes.size,
    nodesPerCell: (nodesPerCell * (nodesPerCell + 1)) / 2,
    cells: enriched,
  };
}

/** A positive definite matrix with a finite element pattern: a shifted Laplacian on every cell. */
export function meshMatrix({ nodes, nodesPerCell, cells }: Mesh): SparseMatrix {
  const row = new Int32Array(cells.length * nodesPerCell);
  const column = new Int32Array(row.length);
  const values = new Float64Array(row.length);
  for (let k = 0; k < row.length; k++) {
    const a = Math.floor(k / nodesPerCell);
    const b = a - (a % nodesPerCell) + (k % nodesPerCell);
    row[k] = cells[a];
    column[k] = cells[b];
    values[k] = a === b ? nodesPerCell - 0.99 : -1;
  }
  return fromTriplets(nodes, nodes, row, column, values);
}
