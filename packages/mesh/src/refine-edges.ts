// Local refinement of triangles and tetrahedra, by their longest edges.
import type { Shape } from './shape.ts';
import { edgeLength } from './simplex.ts';
import { edgesOf, subdivide, type Cutter } from './subdivide.ts';
import { TupleIndex } from './tuple-index.ts';

/** The corners of a tetrahedron's edges. A triangle has the first three. */
const ENDS = [
  [0, 1],
  [0, 2],
  [1, 2],
  [0, 3],
  [1, 3],
  [2, 3],
];
/** The edges of each face, and of the whole. */
const GROUPS = {
  2: [[0, 1, 2]],
  3: [
    [0, 1, 2],
    [0, 3, 4],
    [1, 3, 5],
    [2, 4, 5],
    [0, 1, 2, 3, 4, 5],
  ],
};

/**
 * Halves the edges that `chosen` picks, and as many more as it takes to keep cells well shaped: a cell
 * or a face that is cut at all is cut at its longest edge first.
 */
export function refineEdges(
  shape: Shape,
  chosen: (cell: number, a: number, b: number) => boolean,
): Shape {
  const { dimension, points, cells } = shape.mesh;
  const edges = edgesOf(shape.mesh);
  const lengths = Float64Array.from({ length: edges.size }, (_, edge) => {
    const [a, b] = edges.points(edge);
    return edgeLength(points, dimension, a, b);
  });
  const longer = (e: number, f: number): number =>
    lengths[e] > lengths[f] || (lengths[e] === lengths[f] && e < f) ? e : f;
  const ends = ENDS.slice(0, dimension === 2 ? 3 : 6);
  const marked = new Uint8Array(edges.size);
  const ofCells = new Int32Array(shape.pieces.length * ends.length);
  for (const cell of shape.pieces.keys()) {
    const pairs = ends.map((pair) => pair.map((corner) => cells[cell * (dimension + 1) + corner]));
    const own = pairs.map((pair) => edges.find(pair));
    ofCells.set(own, cell * ends.length);
    pairs.forEach(([a, b], k) => chosen(cell, a, b) && (marked[own[k]] = 1));
  }
  for (let settled = false; !settled;) {
    settled = true;
    for (let first = 0; first < ofCells.length; first += ends.length) {
      for (const group of GROUPS[dimension]) {
        let [longest, isCut] = [ofCells[first + group[0]], 0];
        for (const k of group) {
          longest = longer(longest, ofCells[first + k]);
          isCut |= marked[ofCells[first + k]];
        }
        if (!isCut || marked[longest]) continue;
        marked[longest] = 1;
        settled = false;
      }
    }
  }

  // One order for all cells makes neighbours cut their common face alike.
  const order = [...marked.keys()]
    .filter((edge) => marked[edge])
    .sort((e, f) => (longer(e, f) === e ? -1 : 1));
  const halved = new TupleIndex(2, order.length);
  for (const edge of order) halved.add(edges.points(edge));
  return subdivide(shape, halved, bisect);
}

/** Cuts at the halved edge that comes first, and then each half likewise. */
const bisect: Cutter = (parent, middle, points) => {
  let [point, ends] = [Infinity, [0, 0]];
  for (const pair of ENDS) {
    const own = pair[1] < parent.length ? middle(parent[pair[0]], parent[pair[1]]) : -1;
    if (own >= 0 && own < point) [point, ends] = [own, pair];
  }
  if (point === Infinity) return [parent];
  const halves = ends.map((end) => parent.map((corner, k) => (k === end ? point : corner)));
  return halves.flatMap((half) => bisect(half, middle, points));
};
