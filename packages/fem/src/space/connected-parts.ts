import type { Mesh } from '@ritz/mesh';

/** For each cell, a number that it shares with just the cells that it is joined to. */
export function connectedParts({ dimension, points, cells }: Mesh): Int32Array {
  const parent = new Int32Array(points.length / dimension).map((_, i) => i);
  const root = (point: number): number => {
    while (parent[point] !== point) point = parent[point] = parent[parent[point]];
    return point;
  };
  cells.forEach((point, k) => (parent[root(point)] = root(cells[k - (k % (dimension + 1))])));
  return new Int32Array(cells.length / (dimension + 1)).map((_, cell) =>
    root(cells[cell * (dimension + 1)]),
  );
}
