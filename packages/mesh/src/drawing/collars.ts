// The curved triangles of Rozza, "Reduced basis approximation and error bounds for potential flows
// in parametrized geometries". A curve is cut into spans, and each span gets a triangle on either
// side whose third corner moves by the span's own map. What remains of the drawing is a polygon.
import {
  angleAt,
  between,
  distance,
  distanceToSegment,
  encloses,
  orientation,
  projection,
  turning,
  type XY,
} from '../plane.ts';
import { crossings, type Strand } from './crossings.ts';
import type { Curve } from './curve.ts';
import type { Edge, Layout } from './layout.ts';
import {
  combine,
  difference,
  pointBetween,
  place,
  QUARTER_TURN,
  transform,
  type Moving,
} from './motion.ts';
import { carry, mapThrough, type PieceMap } from './piece-map.ts';
import { strainOf } from './strain.ts';

/** Of one edge. */
const MOST_SPANS = 32;
const MOST_ROUNDS = 8;
/** The default tolerance, over an edge's length. */
const STRAY_SHARE = 1e-3;
/** A map that cannot be exact gives up fitting its span before it distorts more than this. */
const MOST_DISTORTION = 4;
const FITS = [0.85, 0.7, 0.5, 0.25, 0];
const STEEPEST = 1.4;
const SHARES = [0, 0.01, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 0.99, 1];

/** In radians: the most that a span turns, and the angle between it and its triangles' sides. */
export interface CollarStyle {
  readonly turning: number;
  readonly clearance: number;
}

interface Span {
  readonly edge: Edge;
  readonly curve: Curve;
  readonly ends: readonly [Moving, Moving];
  readonly clearance: number;
}

export interface Collar extends Span {
  readonly map: PieceMap;
  /** On the left and on the right, where there is a region. */
  readonly apexes: readonly (Moving | undefined)[];
  /** The farthest that the map takes the span from the true curve, and the most that it should. */
  readonly stray: { readonly gap: number; readonly sample: number; readonly tolerance: number };
}

/** A place where no collar fits. */
export interface Clash {
  readonly edge: Edge;
  readonly sample: number;
}

/** `points` are the layout's vertices and any others that collars must keep clear of. */
export function fitCollars(
  layout: Layout,
  points: readonly Moving[],
  style: CollarStyle,
  tolerance?: number,
): Collar[] | Clash {
  const fit = (span: Span): Collar => fitCollar(span, layout.tolerance, tolerance);
  const crowded = (collars: Collar[], edge: Edge): boolean =>
    collars.filter((collar) => collar.edge === edge).length >= MOST_SPANS;
  let collars = layout.edges.flatMap((edge) => {
    const { curve, from, to } = edge;
    if (!curve) return [];
    const ends = [points[from], points[to]] as const;
    const own = byTurning({ edge, curve, ends, clearance: style.clearance }, style.turning).map(
      fit,
    );
    while (!crowded(own, edge)) {
      const worst = own.reduce((a, b) => (b.stray.gap > a.stray.gap ? b : a));
      if (worst.stray.gap <= worst.stray.tolerance) break;
      own.splice(own.indexOf(worst), 1, ...divide(worst, 2).map(fit));
    }
    return own;
  });
  for (let round = 0; ; round++) {
    const clashes = findClashes(layout, points, collars);
    if (clashes.size === 0) return collars;
    const [[{ edge }, sample]] = clashes;
    if (round === MOST_ROUNDS) return { edge, sample };
    collars = collars.flatMap((collar, _, all) => {
      if (!clashes.has(collar)) return [collar];
      const thinner = { ...collar, clearance: 0.7 * collar.clearance };
      return divide(thinner, crowded(all, collar.edge) ? 1 : 2).map(fit);
    });
  }
}

function divide(span: Span, count: number): Span[] {
  const inner = Array.from({ length: count - 1 }, (_, k) => span.curve.point((k + 1) / count));
  const joints = [span.ends[0], ...inner, span.ends[1]];
  return joints.slice(1).map((end, k) => ({
    ...span,
    curve: span.curve.part(k / count, (k + 1) / count),
    ends: [joints[k], end],
  }));
}

/** Equal spans where possible: those of an arc then give terms that depend on each other. */
function byTurning(span: Span, most: number, depth = 0): Span[] {
  const line = span.curve.polyline();
  const total = line.slice(2).reduce((sum, end, k) => sum + turning(line[k], line[k + 1], end), 0);
  const count = Math.min(Math.ceil(total / most), MOST_SPANS);
  if (!(count > 1) || depth === MOST_ROUNDS) return [span];
  return divide(span, depth === 0 ? count : 2).flatMap((part) => byTurning(part, most, depth + 1));
}

function fitCollar(span: Span, exact: number, wanted?: number): Collar {
  const { edge, curve, ends, clearance } = span;
  const [a, b] = ends.map((end) => place(end));
  const lines = Array.from({ length: ends[0].at.length / 2 }, (_, sample) =>
    SHARES.map((t) => curve.position(t, sample)),
  );
  const map = fitMap(span, lines, exact);
  const apex = (side: number): Moving => {
    const inner = lines[0].slice(1, -1);
    const slope = (angles: number[]): number =>
      Math.tan(
        Math.min(Math.max(angles[0] + clearance, Math.max(0, ...angles) + clearance / 3), STEEPEST),
      );
    const rise = slope(inner.map((p) => side * angleAt(a, b, p)));
    const fall = slope(inner.map((p) => side * angleAt(b, p, a)).reverse());
    const [x, y] = between(a, b, fall / (rise + fall));
    const height = (side * rise * fall) / (rise + fall);
    return carry(map, [x - height * (b[1] - a[1]), y + height * (b[0] - a[0])]);
  };
  const moved = lines[0].map((point) => carry(map, point));
  const gaps = lines.map((line, sample) => {
    const misses = moved.map((point, k) => distance(place(point, sample), line[k]));
    if (Math.max(...misses) <= exact) return 0;
    return Math.max(...moved.map((point) => gapTo(curve, place(point, sample), sample, line)));
  });
  const gap = Math.max(...gaps);
  const whole = edge.curve!.polyline();
  const length = whole.slice(1).reduce((sum, end, k) => sum + distance(whole[k], end), 0);
  return {
    ...span,
    map,
    apexes: [edge.left < 0 ? undefined : apex(1), edge.right < 0 ? undefined : apex(-1)],
    stray: { gap, sample: gaps.indexOf(gap), tolerance: wanted ?? STRAY_SHARE * length },
  };
}

/** The distance from a point near the curve, by Newton's method from the nearest of `line`. */
function gapTo(curve: Curve, point: XY, sample: number, line: readonly XY[]): number {
  const gaps = line.map((other) => distance(other, point));
  let t = SHARES[gaps.indexOf(Math.min(...gaps))];
  for (let step = 0; ; step++) {
    const low = Math.min(Math.max(t - 0.005, 0), 0.99);
    const [p, q] = [curve.position(low, sample), curve.position(low + 0.01, sample)];
    if (step === 2) return distanceToSegment(p, q, point);
    t = low + 0.01 * (projection(p, q, point) || 0);
  }
}

/**
 * The map that carries the ends and the deepest point of the span, which is exact if any is.
 * A flat span's depth says little, so an inexact map is blended with a similarity.
 */
function fitMap({ curve, ends: [a, b] }: Span, lines: readonly XY[][], exact: number): PieceMap {
  const depths = lines[0].map((p) => Math.abs(orientation(place(a), place(b), p)));
  const deepest = Math.max(...depths);
  const above = combine([1, a], [1, transform(QUARTER_TURN, difference(b, a))]);
  if (deepest <= exact * distance(place(a), place(b))) return mapThrough(a, b, above);
  const fitted = mapThrough(a, b, curve.point(SHARES[depths.indexOf(deepest)]));
  const isExact = lines[0].every((point, k) => {
    const moved = carry(fitted, point);
    return lines.every((line, sample) => distance(place(moved, sample), line[k]) <= exact);
  });
  if (strainOf(fitted).distortion < (isExact ? Infinity : MOST_DISTORTION)) return fitted;
  const maps = FITS.map((fit) =>
    mapThrough(a, b, pointBetween(above, carry(fitted, place(above)), fit)),
  );
  return maps.find((map) => strainOf(map).distortion < MOST_DISTORTION) ?? maps.at(-1)!;
}

/** The collars that run into something, each with a sample at which it does. */
function findClashes(
  layout: Layout,
  points: readonly Moving[],
  collars: readonly Collar[],
): Map<Collar, number> {
  const clashes = new Map<Collar, number>();
  const links: { ends: readonly Moving[]; collar?: Collar }[] = [
    ...layout.edges.flatMap(({ from, to, curve }) =>
      curve ? [] : [{ ends: [points[from], points[to]] }],
    ),
    ...collars.flatMap((collar) =>
      collar.apexes.flatMap((apex) =>
        apex ? collar.ends.map((end) => ({ ends: [end, apex], collar })) : [],
      ),
    ),
  ];
  const all = [...new Set([...points, ...links.flatMap(({ ends }) => ends)])];
  const numbers = new Map(all.map((point, index) => [point, index]));
  layout.box.samples.forEach((_, sample) => {
    const strands = links.map(({ ends }): Strand => {
      const [from, to] = ends.map((end) => numbers.get(end)!);
      return { from, to, line: ends.map((end) => place(end, sample)) };
    });
    for (const crossing of crossings(strands, layout.tolerance)) {
      for (const { collar } of crossing.strands.map((k) => links[k])) {
        if (collar) clashes.set(collar, sample);
      }
    }
  });
  for (const collar of collars) {
    const own = [...collar.ends, ...collar.apexes];
    const line = collar.curve.polyline();
    const areas = collar.apexes.flatMap((apex) => (apex ? [[...line, place(apex)]] : []));
    const swallows = (point: Moving): boolean =>
      !own.includes(point) && areas.some((area) => encloses(area, place(point)));
    if (all.some(swallows)) clashes.set(collar, 0);
  }
  return clashes;
}
