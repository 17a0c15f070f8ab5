// Cuts elements into simplices that match across faces. The choice of diagonals is that of Dompierre,
// Labbé, Vallet and Camarero, "How to subdivide pyramids, prisms and hexahedra into tetrahedra".
import { signedSize } from '../simplex.ts';
import { cross, dot } from '../vectors.ts';
import { distinct, facesOf } from './faces.ts';

/** A face is cut the other way if the usual cut has under this share of the other's merit. */
const POOR_CUT = 0.7;
/** A corner will not do as the apex if a tetrahedron gets under this share of the mean volume. */
const SLIVER = 0.1;
/** The search for a centre: its steps, how far each goes, and how fast it settles for less. */
const [MOVES, OVERSHOOT, EASING] = [200, 1.7, 0.97];

/**
 * The simplices of an element, or none if it is tangled. A distorted solid gains a point
 * inside it, which is added to `points`.
 */
export function splitElement(dimension: number, corners: number[], points: number[]): number[][] {
  if (corners.length === dimension + 1) return [corners];
  const own = distinct(corners);
  if (own.length <= dimension) return [];
  if (dimension === 2) return own.length === 3 ? [own] : halves(corners, points);

  const faces = facesOf(3, corners).map((face) => splitFace(face, points));
  const cone = (apex: number, least: number): number[][] | undefined => {
    const far = faces.filter((face) => !face.every((triangle) => triangle.includes(apex))).flat();
    if (far.some((triangle) => triangle.includes(apex))) return undefined;
    const cells = far.map((triangle) => [...triangle, apex]);
    const sizes = cells.map((cell) => signedSize(points, cell));
    const mean = sizes.reduce((sum, size) => sum + size, 0) / sizes.length;
    return sizes.every((size) => size / mean > least) ? cells : undefined;
  };
  for (const apex of own.toSorted((a, b) => a - b)) {
    const cells = cone(apex, SLIVER);
    if (cells) return cells;
  }
  for (const axis of [0, 1, 2]) {
    points.push(own.reduce((sum, point) => sum + points[3 * point + axis], 0) / own.length);
  }
  moveIntoView(faces.flat(), points);
  return cone(points.length / 3 - 1, 0) ?? [];
}

/** Moves the last point until it sees all the triangles from inside, by relaxation on the worst one. */
function moveIntoView(triangles: number[][], points: number[]): void {
  const apex = points.length / 3 - 1;
  const sizeOf = (triangle: number[]): number => signedSize(points, [...triangle, apex]);
  const mean = triangles.reduce((sum, triangle) => sum + sizeOf(triangle), 0) / triangles.length;
  for (let step = 0, least = SLIVER; step < MOVES && mean; step++, least *= EASING) {
    const shares = triangles.map((triangle) => sizeOf(triangle) / mean);
    const worst = Math.min(...shares);
    if (!(worst < least)) return;
    const [a, b, c] = triangles[shares.indexOf(worst)];
    const [e, f] = [b, c].map((point) => offset(points, a, point));
    const normal = cross(e, f);
    const reach = (OVERSHOOT * (least - worst) * mean) / dot(normal, normal);
    normal.forEach((x, axis) => (points[3 * apex + axis] += reach * x));
  }
}

/**
 * The triangles of a face in space, which turn as it does. The cut depends on nothing but the
 * face, so both its elements make the same one: through its lowest point, unless that is poor.
 */
export function splitFace(face: number[], points: readonly number[]): number[][] {
  if (face.length < 4) return face.length === 3 ? [face] : [];
  const first = face.indexOf(Math.min(...face));
  const [a, b, c, d] = face.map((_, k) => face[(first + k) % 4]);
  const [low, high] = b < d ? [b, d] : [d, b];
  const merit = (from: number, to: number, left: number, right: number): number => {
    const [e, l, r] = [to, left, right].map((point) => offset(points, from, point));
    // The product of the two halves' normals, (l × e) · (e × r).
    return dot(l, e) * dot(e, r) - dot(l, r) * dot(e, e);
  };
  const isPoor = merit(a, c, low, high) < POOR_CUT * merit(low, high, a, c);
  return isPoor ? cut(b, c, d, a) : cut(a, b, c, d);
}

/** Cut along the diagonal that leaves the larger small half, which is inside a dart too. */
function halves([a, b, c, d]: number[], points: readonly number[]): number[][] {
  const [first, second] = [cut(a, b, c, d), cut(b, c, d, a)];
  const merit = ([p, q]: number[][]): number => signedSize(points, p) * signedSize(points, q);
  return merit(first) >= merit(second) ? first : second;
}

function cut(a: number, b: number, c: number, d: number): number[][] {
  return [
    [a, b, c],
    [a, c, d],
  ];
}

function offset(points: readonly number[], from: number, to: number): number[] {
  return [0, 1, 2].map((axis) => points[3 * to + axis] - points[3 * from + axis]);
}
