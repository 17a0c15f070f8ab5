// What can be seen of a mesh: all of its triangles, or the outer faces of its tetrahedra.
import { EDGES, nodesPerCell } from '@ritz/field';

/** Faces that meet at a sharper angle than this have a line between them. */
const CREASE = Math.cos(Math.PI / 6);
const FACES = {
  2: [[0, 1, 2]],
  3: [
    [0, 1, 2],
    [0, 1, 3],
    [0, 2, 3],
    [1, 2, 3],
  ],
};

export interface Cells {
  readonly dimension: 2 | 3;
  readonly degree: 1 | 2;
  readonly cells: ArrayLike<number>;
}

export interface Surface {
  /** Three nodes for each. A face of degree 2 is four of them. */
  readonly triangles: Uint32Array;
  /** The cell that each triangle belongs to. */
  readonly owners: Uint32Array;
  /** Two nodes for each edge of a face. */
  readonly edges: Uint32Array;
  /** Those on the rim or on a crease. */
  readonly outline: Uint32Array;
}

export type Vector = [number, number, number];

/** `points` has three coordinates for each node, at any shape. */
export function surfaceOf(mesh: Cells, points: Float64Array): Surface {
  const [triangles, owners, edges, outline]: number[][] = [[], [], [], []];
  const unpaired = new Map<number, Vector>();
  const nodes = points.length / 3;
  const perCell = nodesPerCell(mesh);

  for (const { cell, corners } of outerFaces(mesh)) {
    const node = (local: number): number => mesh.cells[cell * perCell + local];
    const [a, b, c] = corners.map(node);
    if (mesh.degree === 1) {
      triangles.push(a, b, c);
    } else {
      const [ab, bc, ca] = corners.map((p, k) => node(middle(mesh, p, corners[(k + 1) % 3])));
      triangles.push(a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca);
    }
    while (3 * owners.length < triangles.length) owners.push(cell);

    const normal = unit(areaVector(points, a, b, c));
    [a, b, c].forEach((p, k, face) => {
      const q = face[(k + 1) % 3];
      const key = Math.min(p, q) * nodes + Math.max(p, q);
      const other = unpaired.get(key);
      if (other === undefined) {
        unpaired.set(key, normal);
        edges.push(p, q);
      } else {
        unpaired.delete(key);
        if (Math.abs(dot(normal, other)) < CREASE) outline.push(p, q);
      }
    });
  }
  for (const key of unpaired.keys()) outline.push(Math.floor(key / nodes), key % nodes);
  return {
    triangles: Uint32Array.from(triangles),
    owners: Uint32Array.from(owners),
    edges: Uint32Array.from(edges),
    outline: Uint32Array.from(outline),
  };
}

type Face = { cell: number; corners: number[] };

function outerFaces(mesh: Cells): Iterable<Face> {
  const perCell = nodesPerCell(mesh);
  const faces = new Map<string, Face>();
  for (let cell = 0; cell * perCell < mesh.cells.length; cell++) {
    for (const corners of FACES[mesh.dimension]) {
      const key = faceKey(corners.map((local) => mesh.cells[cell * perCell + local]));
      if (!faces.delete(key)) faces.set(key, { cell, corners });
    }
  }
  return faces.values();
}

/** The same for any order of the nodes. */
export function faceKey(nodes: Iterable<number>): string {
  return [...nodes].sort((a, b) => a - b).join();
}

/** The place in a cell of the node between two corners. */
function middle({ dimension }: Cells, p: number, q: number): number {
  const [low, high] = [Math.min(p, q), Math.max(p, q)];
  return dimension + 1 + EDGES.findIndex(([a, b]) => a === low && b === high);
}

/** Three numbers for each point or vector, from two or three. */
export function inSpace(values: ArrayLike<number>, dimension: number): Float64Array {
  if (dimension === 3) return new Float64Array(values);
  const spatial = new Float64Array(1.5 * values.length);
  for (let k = 0; 2 * k < values.length; k++) {
    spatial[3 * k] = values[2 * k];
    spatial[3 * k + 1] = values[2 * k + 1];
  }
  return spatial;
}

/** Normal to a triangle, and as long as its area. */
export function areaVector(points: Float64Array, a: number, b: number, c: number): Vector {
  const ux = points[3 * b] - points[3 * a];
  const uy = points[3 * b + 1] - points[3 * a + 1];
  const uz = points[3 * b + 2] - points[3 * a + 2];
  const vx = points[3 * c] - points[3 * a];
  const vy = points[3 * c + 1] - points[3 * a + 1];
  const vz = points[3 * c + 2] - points[3 * a + 2];
  return [(uy * vz - uz * vy) / 2, (uz * vx - ux * vz) / 2, (ux * vy - uy * vx) / 2];
}

export function cross(u: Vector, v: Vector): Vector {
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
}

export function dot(u: Vector, v: Vector): number {
  return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}

export function unit(v: Vector): Vector {
  const length = Math.sqrt(dot(v, v)) || 1;
  return [v[0] / length, v[1] / length, v[2] / length];
}

export function triangleAreas({ triangles }: Surface, points: Float64Array): Float64Array {
  const areas = new Float64Array(triangles.length / 3);
  for (let t = 0; t < areas.length; t++) {
    const normal = areaVector(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
    areas[t] = Math.sqrt(dot(normal, normal));
  }
  return areas;
}
