import type { XY } from './plane.ts';
import type { CurveNode, Mesh, MeshedCurve } from './shape.ts';
import { signedSize } from './simplex.ts';
import type { TupleIndex } from './tuple-index.ts';

/** A point stays on its chord where the curve would leave a cell less than this share of its size. */
const LEAST_SHARE = 0.05;

/** Where a node is on a curve. `span` counts the edges that the curve was first meshed with. */
interface Place {
  readonly curve: number;
  readonly span: number;
  readonly t: number;
}

/**
 * Moves the middles of the `halved` edges, which are the mesh's last points, onto the curves. In 3D a
 * point is on a curve if its shadow in the x-y plane is.
 */
export function followCurves(
  curves: readonly MeshedCurve[],
  halved: TupleIndex,
  { dimension, points, cells }: Mesh,
): MeshedCurve[] {
  const shadow = (point: number): XY => [points[dimension * point], points[dimension * point + 1]];
  const places = placesOf(curves);
  const xs = new Set(curves.flatMap(({ nodes }) => nodes.map(({ at }) => at[0])));
  const placesAt = (point: number): Place[] =>
    (xs.has(points[dimension * point]) && places.get(`${shadow(point)}`)) || [];
  const first = points.length / dimension - halved.size;
  const onCurves = new Map<number, Omit<Place, 'span'>>();
  for (let edge = 0; edge < halved.size; edge++) {
    const [a, b] = halved.points(edge);
    for (const { curve, span, t } of placesAt(a)) {
      const other = placesAt(b).find((place) => place.curve === curve && place.span === span);
      if (other && other.t !== t) onCurves.set(first + edge, { curve, t: (t + other.t) / 2 });
    }
  }

  const moved = new Map(Array.from(onCurves.keys(), (point) => [point, shadow(point)]));
  const touched: { cell: Int32Array; least: number }[] = [];
  for (let start = 0; moved.size > 0 && start < cells.length; start += dimension + 1) {
    const cell = cells.subarray(start, start + dimension + 1);
    if (cell.some((point) => moved.has(point)))
      touched.push({ cell, least: LEAST_SHARE * signedSize(points, cell) });
  }
  for (const [point, { curve, t }] of onCurves)
    points.set(curves[curve].position(t), dimension * point);
  for (let before = Infinity; moved.size < before;) {
    before = moved.size;
    for (const { cell, least } of touched) {
      if (signedSize(points, cell) > least) continue;
      for (const point of cell.filter((own) => moved.has(own))) {
        points.set(moved.get(point)!, dimension * point);
        moved.delete(point);
      }
    }
  }

  const added = curves.map(() => new Map<string, CurveNode>());
  for (const [point, { curve, t }] of onCurves) {
    const at = shadow(point);
    if (!places.has(`${at}`)) added[curve].set(`${at}`, { t, at, added: true });
  }
  return curves.map(({ position, nodes }, k) => ({
    position,
    nodes: [...nodes, ...added[k].values()].sort((a, b) => a.t - b.t),
  }));
}

function placesOf(curves: readonly MeshedCurve[]): Map<string, Place[]> {
  const places = new Map<string, Place[]>();
  curves.forEach(({ nodes }, curve) => {
    let span = 0;
    for (const { t, at, added } of nodes) {
      const spans = added ? [span] : [span, ++span];
      const own = spans.map((each) => ({ curve, span: each, t }));
      places.set(`${at}`, [...(places.get(`${at}`) ?? []), ...own]);
    }
  });
  return places;
}
