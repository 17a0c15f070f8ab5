import type { Mesh } from '@ritz/mesh';

/** For each cell, a number that it shares with just the cells that it is joined to. */
export function connectedParts({ dimension, points, cells }: Mesh): Int32Array {
  const { root, join } = disjointSets(points.length / dimension);
  cells.forEach((point, k) => join(point, cells[k - (k % (dimension + 1))]));
  return new Int32Array(cells.length / (dimension + 1)).map((_, cell) =>
    root(cells[cell * (dimension + 1)]),
  );
}

/** The same, where only a whole facet joins two cells. */
export function joinedBySides(twins: Int32Array, perCell: number): Int32Array {
  const { root, join } = disjointSets(twins.length / perCell);
  twins.forEach((twin, side) => {
    if (twin > side) join(Math.floor(twin / perCell), Math.floor(side / perCell));
  });
  return new Int32Array(twins.length / perCell).map((_, cell) => root(cell));
}

/** The points that cells of more than one of the `parts` have. */
export function sharedPoints({ dimension, points, cells }: Mesh, parts: Int32Array): Set<number> {
  const owners = new Int32Array(points.length / dimension).fill(-1);
  const shared = new Set<number>();
  cells.forEach((point, k) => {
    const part = parts[Math.floor(k / (dimension + 1))];
    if (owners[point] >= 0 && owners[point] !== part) shared.add(point);
    owners[point] = part;
  });
  return shared;
}

/** Items that have been joined, directly or through others, have one root. */
export function disjointSets(count: number): {
  root: (item: number) => number;
  join: (item: number, other: number) => void;
} {
  const parent = new Int32Array(count).map((_, i) => i);
  const root = (item: number): number => {
    while (parent[item] !== item) item = parent[item] = parent[parent[item]];
    return item;
  };
  return { root, join: (item, other) => (parent[root(item)] = root(other)) };
}
