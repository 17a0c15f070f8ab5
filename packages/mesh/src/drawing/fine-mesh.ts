import { FieldError } from '@ritz/errors';
import { refineTriangulation } from '../delaunay/delaunay-refinement.ts';
import { between, distance, distanceToSegment, orientation, turning, type XY } from '../plane.ts';
import { triangulate, type Segment } from '../delaunay/constrained-delaunay.ts';
import { triangleOf } from '../delaunay/triangulation.ts';
import type { MeshedCurve } from '../shape.ts';
import type { Layout } from './layout.ts';
import type { Border, Partition, Side } from './partition.ts';
import { checkCellCount, TYPICAL_AREA, type Sizes } from './sizes.ts';

/** At a kink or a very tight bend, curvature shrinks cells no further than this. */
const TIGHTEST_SHARE = 1e-3;

export interface PlaneMesh {
  readonly points: readonly XY[];
  /** Three points for each, anticlockwise. */
  readonly triangles: readonly number[];
  /** For each triangle. */
  readonly sides: readonly Side[];
  /** For each of the partition's borders, its points in order. */
  readonly chains: readonly (readonly number[])[];
  readonly curves: readonly MeshedCurve[];
}

/** A quality mesh whose edges follow all borders. */
export function meshPartition(
  layout: Layout,
  { points: corners, borders }: Partition,
  wanted: Sizes,
  mostCells: number,
): PlaneMesh {
  const points = [...corners];
  const sizes = points.map(() => Infinity);
  const sides: Side[] = [];
  const label = (side?: Side): number => {
    if (!side) return -1;
    const index = sides.findIndex(({ region, map }) => region === side.region && map === side.map);
    return index < 0 ? sides.push(side) - 1 : index;
  };
  const courses = borders.map(({ from, to, curve }) => (t: number): XY => {
    return curve?.position(t) ?? between(corners[from], corners[to], t);
  });
  const segments: (Segment & { border: number })[] = [];
  /** For each border, its points and how far along it they are. */
  const shares = borders.map((border, index) => {
    const nodes = spaceNodes(border, courses[index], wanted, (count) =>
      checkCellCount(points.length + count, mostCells),
    );
    const chain = nodes.map(({ t, size }, k) => {
      const end = k === 0 ? border.from : border.to;
      const point = k % (nodes.length - 1) === 0 ? end : points.push(courses[index](t)) - 1;
      sizes[point] = Math.min(sizes[point] ?? Infinity, size);
      return point;
    });
    const [left, right] = [label(border.left), label(border.right)];
    chain
      .slice(1)
      .forEach((to, k) => segments.push({ from: chain[k], to, left, right, border: index }));
    return new Map(chain.map((point, k) => [point, nodes[k].t]));
  });
  for (const { at, size } of wanted.spots) {
    const clear =
      points.every((point) => distance(point, at) > size / 2) &&
      segments.every(({ from, to }) => distanceToSegment(points[from], points[to], at) > size / 2);
    if (clear && layout.regions.at(at) >= 0) sizes[points.push(at) - 1] = size;
  }
  const triangulation = triangulate(points, segments);
  if (!triangulation) {
    const fault = 'a curve is too near another edge for cells of this size';
    throw new FieldError('', ['mesh'], `${fault}; lower "curveAngle" or "size"`);
  }
  const { starts, labels } = triangulation;
  const labelSizes = sides.map((side) => wanted.within(side));
  starts.forEach((point, edge) => {
    sizes[point] = Math.min(sizes[point], labelSizes[labels[triangleOf(edge)]]);
  });
  const expected = labels.reduce((sum, side, t) => {
    const [a, b, c] = triangulation.corners(3 * t).map((index) => points[index]);
    return sum + orientation(a, b, c) / (2 * TYPICAL_AREA * labelSizes[side] ** 2);
  }, 0);
  checkCellCount(expected, mostCells);
  refineTriangulation({
    triangulation,
    points,
    sizes,
    growth: wanted.growth,
    labelSizes,
    divide(segment, from, to, share) {
      const { border } = segments[segment];
      const t = (1 - share) * shares[border].get(from)! + share * shares[border].get(to)!;
      return [courses[border](t), (point) => shares[border].set(point, t)];
    },
    checkCount: (count) => checkCellCount(count, mostCells),
  });
  const ordered = shares.map((along) => [...along].sort((a, b) => a[1] - b[1]));
  return {
    points,
    triangles: starts,
    sides: labels.map((side) => sides[side]),
    chains: ordered.map((chain) => chain.map(([point]) => point)),
    curves: ordered.flatMap((chain, k) => {
      const nodes = chain.map(([point, t]) => ({ t, at: points[point] }));
      return borders[k].curve ? [{ position: courses[k], nodes }] : [];
    }),
  };
}

/** Nodes from end to end of a border, each as far from the next as the size there. */
function spaceNodes(
  border: Border,
  position: (t: number) => XY,
  wanted: Sizes,
  checkCount: (nodes: number) => void,
): { t: number; size: number }[] {
  const largest = wanted.along(border);
  const steps: { from: number; to: number; length: number; size: number }[] = [];
  const measure = (from: number, to: number): void => {
    const middle = (from + to) / 2;
    const [a, m, b] = [position(from), position(middle), position(to)];
    const [length, near] = [distance(a, b), wanted.near(m)];
    const graded = near - wanted.growth * length < largest && length > near / 2;
    if (graded && to - from > 1e-12) {
      measure(from, middle);
      measure(middle, to);
      return;
    }
    const bent = border.curve ? wanted.chord(length / (2 * turning(a, m, b))) : Infinity;
    const size = Math.min(largest, near, Math.max(bent || 0, TIGHTEST_SHARE * largest));
    steps.push({ from, to, length, size });
  };
  const knots = border.curve?.steps ?? [0, 1];
  knots.slice(1).forEach((to, k) => measure(knots[k], to));
  const total = steps.reduce((sum, { length, size }) => sum + length / size, 0);
  const count = Math.max(Math.ceil(total - 0.2), border.curve ? 2 : 1);
  checkCount(count);
  const nodes = [{ t: 0, size: Math.min(steps[0].size, wanted.near(position(0))) }];
  let passed = 0;
  for (const { from, to, length, size } of steps) {
    const cells = (length / size) * (count / total);
    while (nodes.length < count && nodes.length <= passed + cells) {
      nodes.push({ t: from + ((to - from) * (nodes.length - passed)) / cells, size });
    }
    passed += cells;
  }
  return [...nodes, { t: 1, size: Math.min(steps.at(-1)!.size, wanted.near(position(1))) }];
}
