import type { Shape } from './shape.ts';
import { edgeLength, signedSize } from './simplex.ts';
import { edgesOf, subdivide } from './subdivide.ts';

/** A tetrahedron's three pairs of opposite edges, as (a, b) and (c, d). */
const OPPOSITE = [
  [0, 1, 2, 3],
  [0, 2, 1, 3],
  [0, 3, 1, 2],
];

/**
 * Halves every edge, which gives 4 cells for each in 2D and 8 in 3D. A cell's children follow one
 * another. Child i has corner i of its parent, and as its corner j the middle of the edge from i to j.
 */
export function refineShape(shape: Shape): Shape {
  return subdivide(shape, edgesOf(shape.mesh), childrenOf);
}

function childrenOf(
  parent: number[],
  middle: (a: number, b: number) => number,
  points: Float64Array,
): number[][] {
  const tips = parent.map((a) => parent.map((b) => (a === b ? a : middle(a, b))));
  if (parent.length === 2) return tips;
  if (parent.length === 3) return [...tips, [tips[0][1], tips[1][2], tips[2][0]]];
  // The octahedron that is left is cut round its shortest diagonal, which keeps cells' shapes.
  const lengths = OPPOSITE.map(([a, b, c, d]) => edgeLength(points, 3, tips[a][b], tips[c][d]));
  const [a, b, c, d] = OPPOSITE[lengths.indexOf(Math.min(...lengths))];
  const ring = [tips[a][c], tips[a][d], tips[b][d], tips[b][c]];
  const inner = ring.map((point, k) => [tips[a][b], tips[c][d], point, ring[(k + 1) % 4]]);
  const upright = signedSize(points, inner[0]) > 0;
  return [...tips, ...inner.map(([p, q, r, s]) => (upright ? [p, q, r, s] : [q, p, r, s]))];
}
