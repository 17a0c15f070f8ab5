import { distance, distanceToSegment, orientation, type XY } from './plane.ts';

/** A corner this near to the line between its neighbours, beside the whole, is none. */
const STRAIGHT = 1e-9;

/** The corners of the convex hull, anticlockwise. Points on one line give its two ends. */
export function convexHull(points: readonly XY[]): XY[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const chain = (ordered: readonly XY[]): XY[] => {
    const kept: XY[] = [];
    for (const point of ordered) {
      while (kept.length > 1 && orientation(kept.at(-2)!, kept.at(-1)!, point) <= 0) kept.pop();
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  const hull = [...chain(sorted), ...chain(sorted.toReversed())];
  const size = hull.reduce((most, corner) => Math.max(most, distance(corner, hull[0])), 0);
  for (let k = hull.length - 1; k >= 0 && hull.length > 2; k--) {
    const gap = distanceToSegment(hull.at(k - 1)!, hull[(k + 1) % hull.length], hull[k]);
    if (gap <= STRAIGHT * size) hull.splice(k, 1);
  }
  return hull;
}
