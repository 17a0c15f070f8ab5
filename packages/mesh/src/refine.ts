import type { MeshedCurve, Shape } from './shape.ts';
import type { XY } from './plane.ts';
import { edgeLength, signedSize, withMidpoints } from './simplex.ts';
import { TupleIndex } from './tuple-index.ts';

/** A tetrahedron's three pairs of opposite edges, as (a, b) and (c, d). */
const OPPOSITE = [
  [0, 1, 2, 3],
  [0, 2, 1, 3],
  [0, 3, 1, 2],
];

/**
 * Halves every edge, which gives 4 cells for each in 2D and 8 in 3D. The old points keep their
 * numbers. New points on a drawn curve move onto it, unless that would turn a cell over.
 */
export function refineShape(shape: Shape): Shape {
  const { dimension, points: oldPoints, cells: oldCells, regions, boundaries } = shape.mesh;
  const [corners, children, count] = [dimension + 1, 2 ** dimension, oldPoints.length / dimension];
  const edges = new TupleIndex(2, (oldCells.length * dimension) / 2);
  for (let first = 0; first < oldCells.length; first += corners) {
    for (let i = first; i < first + corners; i++) {
      for (let j = first; j < i; j++) edges.add([oldCells[i], oldCells[j]]);
    }
  }
  const points = withMidpoints(oldPoints, dimension, edges);
  const middle = (a: number, b: number): number => count + edges.find([a, b]);
  const split = (simplices: Int32Array, width: number): Int32Array => {
    const result = new Int32Array(simplices.length * 2 ** (width - 1));
    let filled = 0;
    for (let first = 0; first < simplices.length; first += width) {
      const parent = [...simplices.subarray(first, first + width)];
      for (const child of childrenOf(parent, middle, points)) {
        for (const point of child) result[filled++] = point;
      }
    }
    return result;
  };
  const cells = split(oldCells, corners);
  const each = (
    groups: typeof regions,
    change: (members: Int32Array) => Int32Array,
  ): typeof regions => new Map([...groups].map(([name, members]) => [name, change(members)]));
  const spread = (values: Int32Array, value: (old: number, child: number) => number): Int32Array =>
    new Int32Array(values.length * children).map((_, k) =>
      value(values[k >> dimension], k % children),
    );
  return {
    ...shape,
    mesh: {
      ...shape.mesh,
      points,
      cells,
      regions: each(regions, (members) => spread(members, (cell, k) => cell * children + k)),
      boundaries: each(boundaries, (facets) => split(facets, dimension)),
    },
    pieces: spread(shape.pieces, (piece) => piece),
    curves: shape.curves && followCurves(shape.curves, edges, dimension, points, cells),
  };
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

/** Moves the new points, which come last. In 3D, an edge is on a curve if its shadow is. */
function followCurves(
  curves: readonly MeshedCurve[],
  edges: TupleIndex,
  dimension: number,
  points: Float64Array,
  cells: Int32Array,
): MeshedCurve[] {
  const shadow = (point: number): XY => [points[dimension * point], points[dimension * point + 1]];
  const chords = new Map<string, { t: number; at: XY; straight: XY }>();
  for (const { position, nodes } of curves) {
    nodes.slice(1).forEach((b, k) => {
      const a = nodes[k];
      const t = (a.t + b.t) / 2;
      const chord = {
        t,
        at: position(t),
        straight: [(a.at[0] + b.at[0]) / 2, (a.at[1] + b.at[1]) / 2] as const,
      };
      chords.set(`${a.at} ${b.at}`, chord).set(`${b.at} ${a.at}`, chord);
    });
  }
  const xs = new Set(curves.flatMap(({ nodes }) => nodes.map(({ at }) => at[0])));
  const first = points.length / dimension - edges.size;
  const moved = new Map<number, { at: XY; straight: XY }>();
  for (let edge = 0; edge < edges.size; edge++) {
    const [a, b] = edges.points(edge);
    const chord = xs.has(points[dimension * a]) && chords.get(`${shadow(a)} ${shadow(b)}`);
    if (chord) moved.set(first + edge, chord);
  }
  for (let settled = moved.size === 0; !settled;) {
    settled = true;
    for (const [point, { at }] of moved) points.set(at, dimension * point);
    for (let start = 0; start < cells.length; start += dimension + 1) {
      const cell = cells.subarray(start, start + dimension + 1);
      if (!cell.some((point) => moved.has(point)) || signedSize(points, cell) > 0) continue;
      for (const chord of Array.from(cell, (point) => moved.get(point))) {
        if (!chord || chord.at === chord.straight) continue;
        chord.at = chord.straight;
        settled = false;
      }
    }
  }
  return curves.map(({ position, nodes }) => ({
    position,
    nodes: nodes.flatMap((b, k) =>
      k === 0 ? [b] : [chords.get(`${nodes[k - 1].at} ${b.at}`)!, b],
    ),
  }));
}
