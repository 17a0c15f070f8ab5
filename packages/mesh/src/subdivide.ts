// What all refinement shares: some edges get a point in their middle, and cells are cut there.
import { followCurves } from './follow-curves.ts';
import type { Mesh, Shape } from './shape.ts';
import { withMidpoints } from './simplex.ts';
import { TupleIndex } from './tuple-index.ts';

/**
 * Cuts a cell or a facet, and keeps its orientation. `middle` gives the new point between two old
 * ones, or −1 if their edge stays whole.
 */
export type Cutter = (
  parent: number[],
  middle: (a: number, b: number) => number,
  points: Float64Array,
) => number[][];

export function edgesOf({ dimension, cells }: Mesh): TupleIndex {
  const corners = dimension + 1;
  const edges = new TupleIndex(2, (cells.length * dimension) / 2);
  for (let first = 0; first < cells.length; first += corners) {
    for (let i = first; i < first + corners; i++) {
      for (let j = first; j < i; j++) edges.add([cells[i], cells[j]]);
    }
  }
  return edges;
}

/** The old points keep their numbers, and the cells their order. New points on a drawn curve move onto it. */
export function subdivide(shape: Shape, halved: TupleIndex, cut: Cutter): Shape {
  const { mesh } = shape;
  const { dimension } = mesh;
  const count = mesh.points.length / dimension;
  const points = withMidpoints(mesh.points, dimension, halved);
  const middle = (a: number, b: number): number => {
    const edge = halved.find([a, b]);
    return edge < 0 ? -1 : count + edge;
  };
  /** `starts` has the place of each one's first child. */
  const split = (simplices: Int32Array, width: number): { all: Int32Array; starts: Int32Array } => {
    const all = new Int32Array(simplices.length * 2 ** (width - 1));
    const starts = new Int32Array(simplices.length / width + 1);
    let filled = 0;
    for (let k = 1; k < starts.length; k++) {
      const parent = [...simplices.subarray((k - 1) * width, k * width)];
      for (const child of cut(parent, middle, points)) {
        for (const point of child) all[filled++] = point;
      }
      starts[k] = filled / width;
    }
    return { all: filled < all.length ? all.slice(0, filled) : all, starts };
  };
  const { all: cells, starts } = split(mesh.cells, dimension + 1);
  const pieces = new Int32Array(starts[shape.pieces.length]);
  shape.pieces.forEach((piece, cell) => pieces.fill(piece, starts[cell], starts[cell + 1]));
  const childrenOf = (members: Int32Array): Int32Array => {
    const children: number[] = [];
    for (const cell of members)
      for (let k = starts[cell]; k < starts[cell + 1]; k++) children.push(k);
    return Int32Array.from(children);
  };
  const each = (groups: Mesh['regions'], change: typeof childrenOf): Mesh['regions'] =>
    new Map([...groups].map(([name, members]) => [name, change(members)]));
  const refined = {
    ...mesh,
    points,
    cells,
    regions: each(mesh.regions, childrenOf),
    boundaries: each(mesh.boundaries, (facets) => split(facets, dimension).all),
  };
  const curves = shape.curves && followCurves(shape.curves, halved, refined);
  return { ...shape, mesh: refined, pieces, curves };
}
