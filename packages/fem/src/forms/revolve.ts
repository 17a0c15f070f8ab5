// A plane shape that stands for the body which it sweeps out in a turn about the y axis.
import { FieldError } from '@ritz/errors';
import {
  add,
  constant,
  describePoint,
  evaluate,
  findMinimum,
  scaled,
  subtract,
  type Expression,
  type Parameter,
} from '@ritz/expression';
import { convexHull, type Shape, type XY } from '@ritz/mesh';
import type { Algebra } from '../algebra/algebra.ts';
import {
  CANCELLED,
  difference,
  dot,
  monomial,
  product,
  proportion,
  type Polynomial,
} from '../algebra/polynomial.ts';
import { separate } from '../algebra/separate.ts';
import type { PullBack } from './pull-back.ts';

/** A radius this small beside the shape is the rounding of zero. */
const ON_AXIS = 1e-9;
const PATH = ['physics', 'axisymmetric'];

/** Refuses a shape that is not plane, or that reaches to the left of the axis. */
export function checkRevolvable(
  shape: Shape,
  extent: number,
  parameters: readonly Parameter[],
): void {
  if (shape.mesh.dimension !== 2) {
    throw new FieldError('', PATH, 'is for a plane shape, and this one is a solid; remove it');
  }
  const ofPieces = shape.maps.map((): XY[] => []);
  shape.pieces.forEach((piece, cell) => ofPieces[piece].push(...cornersOf(shape, cell)));
  const least = -ON_AXIS * extent;
  ofPieces.forEach((points, piece) => {
    for (const corner of convexHull(points)) {
      const { point, value } = findMinimum(radiusOf(shape, piece, corner), parameters);
      if (value >= least) continue;
      throw new FieldError(
        '',
        PATH,
        `x is the radius, but the shape reaches x = ${Number(value.toPrecision(6))} when ` +
          `${describePoint(parameters, point)}; give just the half to the right of the y axis`,
      );
    }
  });
}

/** Whether a side lies on the axis at all of some points of the box. */
export function axisTest(
  shape: Shape,
  extent: number,
  samples: readonly number[][],
): (side: number) => boolean {
  const near = ON_AXIS * extent;
  return (side) => {
    const cell = Math.floor(side / 3);
    return cornersOf(shape, cell, side % 3).every((corner) => {
      const radius = radiusOf(shape, shape.pieces[cell], corner);
      return samples.every((sample) => Math.abs(evaluate(radius, sample)) <= near);
    });
  };
}

/** Of a cell, or of its facet `opposite` one of them. */
export function cornersOf({ mesh }: Shape, cell: number, opposite = -1): XY[] {
  return [0, 1, 2]
    .filter((k) => k !== opposite)
    .map((k) => 2 * mesh.cells[3 * cell + k])
    .map((at): XY => [mesh.points[at], mesh.points[at + 1]]);
}

/**
 * The radius `x` among some points of one piece, as Σ r_i(μ) λ_i(x̂) with the radii of corners that
 * surround them. No factor is then negative, as the bounds of stability and of the mass need.
 */
export function byCorners(
  algebra: Algebra,
  map: PullBack,
  x: Polynomial,
  points: () => readonly XY[],
): Polynomial {
  if (separate(algebra, x).length < 2) return x;
  const at = (point: XY): Polynomial => map.place(point.map((entry) => monomial(entry)))[0];
  /** 0 at `from`, 1 at `to`, and constant across the direction. */
  const rising = (direction: XY, from: XY, to: XY): Polynomial => {
    const span = along(direction, to) - along(direction, from);
    const expression = REFERENCE.map((axis, i) =>
      scaled(direction[i] / span, subtract(axis, constant(from[i]))),
    ).reduce(add);
    return algebra.atom({ kind: 'position', expression, degree: 1 });
  };
  const hull = convexHull(points());
  const ends = (direction: XY): [corner: XY, share: Polynomial][] => {
    const sorted = hull.toSorted((a, b) => along(direction, a) - along(direction, b));
    const [low, high] = [sorted[0], sorted.at(-1)!];
    return [
      [low, rising(direction, high, low)],
      [high, rising(direction, low, high)],
    ];
  };

  const [a, b] = AXES.map((axis) => difference(at(axis), at([0, 0])));
  const slope = b.size === 0 ? 0 : proportion(b, a);
  let corners: [corner: XY, share: Polynomial][];
  if (hull.length === 2) corners = ends([hull[1][0] - hull[0][0], hull[1][1] - hull[0][1]]);
  else if (slope !== undefined) corners = ends([1, slope]);
  else if (hull.length === 3) {
    corners = hull.map((corner, k) => {
      const [p, q] = [hull[(k + 1) % 3], hull[(k + 2) % 3]];
      return [corner, rising([p[1] - q[1], q[0] - p[0]], p, corner)];
    });
  } else {
    corners = ends(AXES[0]).flatMap(([p, across]) =>
      ends(AXES[1]).map(([q, up]): [XY, Polynomial] => [[p[0], q[1]], product(across, up)]),
    );
  }
  const radii = corners.map(([corner]) => at(corner));
  const sizes = radii.map((radius) => Math.max(...algebra.atSamples(radius).map(Math.abs)));
  return dot(
    radii.map((radius, k) =>
      sizes[k] > CANCELLED * Math.max(...sizes) ? algebra.whole(radius) : monomial(0),
    ),
    corners.map(([, share]) => share),
  );
}

const AXES: readonly XY[] = [
  [1, 0],
  [0, 1],
];
const REFERENCE = ['x_ref', 'y_ref'].map((name, index): Expression => ({
  kind: 'variable',
  index,
  name,
}));

function along(direction: XY, point: XY): number {
  return direction[0] * point[0] + direction[1] * point[1];
}

function radiusOf({ maps }: Shape, piece: number, point: XY): Expression {
  const { linear, shift } = maps[piece];
  return linear[0].map((entry, j) => scaled(point[j], entry)).reduce(add, shift[0]);
}
