export type XY = readonly [x: number, y: number];

export function distance(a: XY, b: XY): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

export function between(a: XY, b: XY, t: number): XY {
  return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
}

/** Twice the triangle's area, positive if it is anticlockwise. */
export function orientation(a: XY, b: XY, c: XY): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/** Whether p is inside the circle through an anticlockwise triangle, by more than rounding. */
export function inCircle(a: XY, b: XY, c: XY, p: XY): boolean {
  const lift = (q: XY): number => (q[0] - p[0]) ** 2 + (q[1] - p[1]) ** 2;
  const u = lift(a) * orientation(p, b, c);
  const v = lift(b) * orientation(p, c, a);
  const w = lift(c) * orientation(p, a, b);
  return u + v + w > 1e-12 * (Math.abs(u) + Math.abs(v) + Math.abs(w));
}

/** The share of the way from a to b at which the line comes nearest to p. */
export function projection(a: XY, b: XY, p: XY): number {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  return ((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy);
}

export function distanceToSegment(a: XY, b: XY, p: XY): number {
  return distance(p, between(a, b, Math.min(Math.max(projection(a, b, p) || 0, 0), 1)));
}

/** The anticlockwise angle at `corner` from a to b, between -π and π. */
export function angleAt(corner: XY, a: XY, b: XY): number {
  const dot = (a[0] - corner[0]) * (b[0] - corner[0]) + (a[1] - corner[1]) * (b[1] - corner[1]);
  return Math.atan2(orientation(corner, a, b), dot);
}

/** How far the path from a through b to c turns at b, either way. */
export function turning(a: XY, b: XY, c: XY): number {
  return Math.PI - Math.abs(angleAt(b, a, c));
}

export function signedArea(polygon: readonly XY[]): number {
  return polygon.reduce((sum, p, i) => sum + orientation(polygon[0], polygon.at(i - 1)!, p), 0) / 2;
}

export function encloses(polygon: readonly XY[], p: XY): boolean {
  let inside = false;
  let a = polygon[polygon.length - 1];
  for (const b of polygon) {
    if (a[1] > p[1] !== b[1] > p[1] && orientation(a, b, p) > 0 === b[1] > a[1]) inside = !inside;
    a = b;
  }
  return inside;
}

export interface Bounds {
  readonly low: XY;
  readonly high: XY;
}

export function boundsOf(points: readonly XY[]): Bounds {
  const [low, high]: [number, number][] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const point of points) {
    for (const axis of [0, 1]) {
      low[axis] = Math.min(low[axis], point[axis]);
      high[axis] = Math.max(high[axis], point[axis]);
    }
  }
  return { low, high };
}

/** `(0.5, 1)`, for messages. */
export function describePlace(place: ArrayLike<number>): string {
  const short = (value: number): number =>
    Number(Math.abs(value) < 1000 ? (value + 1 - 1).toPrecision(6) : value.toFixed(3));
  return `(${Array.from(place, short).join(', ')})`;
}
