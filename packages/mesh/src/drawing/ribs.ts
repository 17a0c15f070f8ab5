// A piece that is squeezed to a sliver turns ordinary triangles into ones with an angle near 180°, on
// which finite elements are inaccurate. Ribs along the squeeze give each triangle an edge in that
// direction, and such a triangle only becomes a needle, which does no harm.
import { between, distance, type XY } from '../plane.ts';
import type { Border, Partition, Side } from './partition.ts';
import type { PieceMap } from './piece-map.ts';
import type { Sizes } from './sizes.ts';

/** A piece is a sliver where one direction has shrunk by this much beside another. */
const SLIVER = 32;
/** Ribs are this share of the cell size apart, so that refinement adds no points between them. */
const SPACING = 0.7;
/** A piece that would need more is meshed finely enough as it is. */
const MOST_RIBS = 200;
/** Corners whose offsets differ by less than this share of the spacing are on one line. */
const SAME = 1e-7;

export function withRibs(partition: Partition, sizes: Sizes): Partition {
  const points = [...partition.points];
  let { borders } = partition;
  partition.maps.forEach((map, index) => {
    const sidesOf = ({ left, right }: Border): Side[] =>
      [left, right].flatMap((side) => (side?.map === index ? [side] : []));
    const own = borders.filter((border) => sidesOf(border).length > 0);
    if (own.length === 0 || own.some(({ curve }) => curve)) return;
    const [{ along, squeeze }] = own
      .map(({ from, to }) => squeezeOf(map, points[from], points[to]))
      .sort((a, b) => b.squeeze - a.squeeze);
    if (squeeze < SLIVER) return;
    const spacing = SPACING * Math.max(...own.flatMap(sidesOf).map((side) => sizes.within(side)));
    const others = borders.filter((border) => !own.includes(border));
    borders = [...others, ...addRibs(points, own, index, along, spacing)];
  });
  return { ...partition, points, borders };
}

/** The direction from a to b, and the most that it shrinks beside the direction that grows most. */
function squeezeOf({ columns }: PieceMap, a: XY, b: XY): { along: XY; squeeze: number } {
  const [x, y] = [0, 1].map((i) => (b[i] - a[i]) / distance(a, b));
  const [first, second] = columns.map(({ at }) => at);
  let squeeze = 1;
  for (let k = 0; k < first.length; k += 2) {
    const image = (p: number, q: number): number =>
      Math.hypot(p * first[k] + q * second[k], p * first[k + 1] + q * second[k + 1]);
    squeeze = Math.max(squeeze, image(-y, x) / image(x, y));
  }
  return { along: [x, y], squeeze };
}

/** The borders of one map's pieces, cut where the ribs meet them, and the ribs. It adds to `points`. */
function addRibs(
  points: XY[],
  borders: readonly Border[],
  map: number,
  [x, y]: XY,
  spacing: number,
): Border[] {
  const offset = (point: number): number => x * points[point][1] - y * points[point][0];
  const height = (point: number): number => x * points[point][0] + y * points[point][1];
  const corners = [...new Set(borders.flatMap(({ from, to }) => [from, to]))];
  const marks = corners.map(offset).sort((a, b) => a - b);
  if (marks.at(-1)! - marks[0] > MOST_RIBS * spacing) return [...borders];
  const near = SAME * spacing;
  // One line goes through each corner, and others lie evenly between those.
  const lines = marks.slice(1).flatMap((end, k) => {
    const gaps = Math.ceil((end - marks[k] - 2 * near) / spacing);
    return Array.from({ length: gaps }, (_, j) => marks[k] + (j * (end - marks[k])) / gaps);
  });

  const stops = lines.map((line) => corners.filter((c) => Math.abs(offset(c) - line) <= 2 * near));
  const parts = borders.flatMap((border) => {
    const { from, to } = border;
    const [start, end] = [offset(from), offset(to)];
    const inner = lines.flatMap((line, k) => {
      const share = (line - start) / (end - start);
      if (!(share > 0 && share < 1) || stops[k].includes(from) || stops[k].includes(to)) return [];
      const point = points.push(between(points[from], points[to], share)) - 1;
      stops[k].push(point);
      return [point];
    });
    const chain = [from, ...(end < start ? inner.reverse() : inner), to];
    return chain.slice(1).map((to, k) => ({ ...border, from: chain[k], to }));
  });

  /** What lies at a height on a line that passes no corner: the side above the nearest border below. */
  const sideAt = (line: number, level: number): Side | undefined => {
    let [side, highest]: [Side | undefined, number] = [undefined, -Infinity];
    for (const { from, to, left, right } of borders) {
      const share = (line - offset(from)) / (offset(to) - offset(from));
      const met = height(from) + share * (height(to) - height(from));
      if (share > 0 && share < 1 && met < level && met > highest)
        [side, highest] = [offset(to) < offset(from) ? left : right, met];
    }
    return side;
  };
  const drawn = new Set(borders.flatMap(({ from, to }) => [`${from} ${to}`, `${to} ${from}`]));
  const ribs = stops.flatMap((met, k) => {
    met.sort((a, b) => height(a) - height(b));
    return met.slice(1).flatMap((to, j): Border[] => {
      const from = met[j];
      const side = sideAt(lines[k] + 3 * near, (height(from) + height(to)) / 2);
      if (side?.map !== map || drawn.has(`${from} ${to}`)) return [];
      return [{ from, to, boundaries: [], left: side, right: side }];
    });
  });
  return [...parts, ...ribs];
}
