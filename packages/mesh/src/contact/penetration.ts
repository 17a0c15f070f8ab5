// Two convex bodies are apart if their shadows on some axis are. For two simplices it is enough to
// try the normals of their facets and, in 3D, the axes that are square to an edge of each.

/** Two edges, by their ends: corners 0 to 3 are one simplex's, and 4 to 7 the other's. */
type Axis = readonly number[];

const edgesOf = (first: number, count: number): number[][] =>
  Array.from({ length: count }, (_, j) =>
    Array.from({ length: j }, (_, i) => [first + i, first + j]),
  ).flat();

const facetsOf = (first: number): Axis[] =>
  [0, 1, 2, 3].map((k) => [k, k + 1, k, k + 2].map((corner) => first + (corner % 4)));

/** In 2D the spare corners 3 and 7 make an edge along z. */
const AXES: Readonly<Record<2 | 3, readonly Axis[]>> = {
  2: [...edgesOf(4, 3), ...edgesOf(0, 3)].map((edge) => [...edge, 3, 7]),
  3: [
    ...facetsOf(4),
    ...facetsOf(0),
    ...edgesOf(0, 4).flatMap((a) => edgesOf(4, 4).map((b) => [...a, ...b])),
  ],
};

const corners = new Float64Array(24);

/**
 * How far one triangle or tetrahedron must move to be clear of another: 0 if they only touch or are
 * apart. Each is given as x, y and z for four corners, of which a triangle uses three.
 */
export function penetration(dimension: 2 | 3, first: Float64Array, second: Float64Array): number {
  // Measuring from one corner keeps the digits of a mesh that is far from the origin.
  for (let k = 0; k < 12; k++) {
    corners[k] = first[k] - first[k % 3];
    corners[k + 12] = second[k] - first[k % 3];
  }
  if (dimension === 2) corners.fill(0, 9, 12).fill(0, 21, 23).fill(1, 23);
  let depth = Infinity;
  for (const axis of AXES[dimension]) {
    const [ux, uy, uz] = [along(axis, 0, 0), along(axis, 0, 1), along(axis, 0, 2)];
    const [vx, vy, vz] = [along(axis, 2, 0), along(axis, 2, 1), along(axis, 2, 2)];
    const [x, y, z] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
    const length = Math.sqrt(x * x + y * y + z * z);
    if (length === 0) continue;
    let [low, high, otherLow, otherHigh] = [Infinity, -Infinity, Infinity, -Infinity];
    for (let k = 0; k <= 3 * dimension; k += 3) {
      const own = x * corners[k] + y * corners[k + 1] + z * corners[k + 2];
      const other = x * corners[k + 12] + y * corners[k + 13] + z * corners[k + 14];
      low = Math.min(low, own);
      high = Math.max(high, own);
      otherLow = Math.min(otherLow, other);
      otherHigh = Math.max(otherHigh, other);
    }
    depth = Math.min(depth, (high - otherLow) / length, (otherHigh - low) / length);
    if (depth <= 0) return 0;
  }
  return depth;
}

function along(axis: Axis, edge: number, coordinate: number): number {
  return corners[3 * axis[edge + 1] + coordinate] - corners[3 * axis[edge] + coordinate];
}
