import type { Mesh } from './shape.ts';
import type { TupleIndex } from './tuple-index.ts';

/** The determinant of a triangle's or a tetrahedron's edges, which has its sign of orientation. */
export function signedSize(points: ArrayLike<number>, corners: ArrayLike<number>): number {
  const dimension = corners.length - 1;
  const e = (corner: number, axis: number): number =>
    points[dimension * corners[corner] + axis] - points[dimension * corners[0] + axis];
  const minor = (i: number, j: number): number => e(1, i) * e(2, j) - e(1, j) * e(2, i);
  if (dimension === 2) return minor(0, 1);
  return e(3, 0) * minor(1, 2) + e(3, 1) * minor(2, 0) + e(3, 2) * minor(0, 1);
}

/** In proportion to their areas or volumes. */
export function cellSizes({ dimension, points, cells }: Mesh): Float64Array {
  const corners = dimension + 1;
  return new Float64Array(cells.length / corners).map((_, cell) =>
    signedSize(points, cells.subarray(cell * corners, (cell + 1) * corners)),
  );
}

export function edgeLength(
  points: ArrayLike<number>,
  dimension: number,
  a: number,
  b: number,
): number {
  let sum = 0;
  for (let axis = 0; axis < dimension; axis++) {
    sum += (points[dimension * a + axis] - points[dimension * b + axis]) ** 2;
  }
  return Math.sqrt(sum);
}

/** The points, and after them the middle of each edge. */
export function withMidpoints(
  points: Float64Array,
  dimension: number,
  edges: TupleIndex,
): Float64Array {
  const all = new Float64Array(points.length + dimension * edges.size);
  all.set(points);
  for (let edge = 0, k = points.length; edge < edges.size; edge++) {
    const [a, b] = edges.points(edge);
    for (let axis = 0; axis < dimension; axis++) {
      all[k++] = (points[dimension * a + axis] + points[dimension * b + axis]) / 2;
    }
  }
  return all;
}

/** The least and the greatest of one coordinate. */
export function rangeOf(
  points: ArrayLike<number>,
  dimension: number,
  axis: number,
): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let k = axis; k < points.length; k += dimension) {
    low = Math.min(low, points[k]);
    high = Math.max(high, points[k]);
  }
  return [low, high];
}
