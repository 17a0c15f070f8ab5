// Many drawings move by stretching x and y apart from each other. Cuts along the lines where the
// stretch changes then give diagonal maps, which have the fewest terms.
import { between, distance, distanceToSegment, type XY } from '../plane.ts';
import type { Edge, Layout } from './layout.ts';
import { coincide, combine, difference, place, transform, type Moving } from './motion.ts';
import type { Border, Partition, Side } from './partition.ts';
import { carry, mapAbout, shareMap, type PieceMap } from './piece-map.ts';

const AXES = [0, 1] as const;
const MOST_CELLS = 2500;

/** The lines across one axis where its stretch changes, between the two outermost. */
type Knots = readonly Moving[];

/** Nothing if the drawing does not move in this way. */
export function gridPartition(layout: Layout): Partition | undefined {
  const [columns, rows] = AXES.map((axis) => findKnots(layout, axis));
  if (!columns || !rows || columns.length * rows.length > MOST_CELLS) return undefined;
  const grid = new Grid(layout, [columns, rows]);
  if (!layout.edges.every((edge) => grid.addEdge(edge))) return undefined;
  grid.addCuts();
  return { points: grid.points, borders: grid.borders, maps: grid.maps, strays: [] };
}

function findKnots({ vertices, edges, tolerance }: Layout, axis: number): Knots | undefined {
  // A curve may be all that has any width along an axis.
  const bulges = edges.flatMap(({ curve }) => (curve ? [curve.point(0.5)] : []));
  const isOutside = ({ at }: Moving): boolean =>
    [1, -1].some((sign) => vertices.every((v) => sign * (at[axis] - v.at[axis]) > tolerance));
  const sorted = [...vertices, ...bulges.filter(isOutside)]
    .map((vertex) => transform([1 - axis, 0, 0, axis], vertex))
    .sort((a, b) => a.at[axis] - b.at[axis]);
  const knots = [sorted[0]];
  for (const knot of sorted) {
    const last = knots.at(-1)!;
    if (coincide(last, knot, tolerance)) continue;
    if (knot.at.some((x, k) => k % 2 === axis && x - last.at[k] <= tolerance)) return undefined;
    const before = knots.at(-2);
    if (before) {
      const t = (last.at[axis] - before.at[axis]) / (knot.at[axis] - before.at[axis]);
      if (coincide(last, combine([1 - t, before], [t, knot]), tolerance)) knots.pop();
    }
    knots.push(knot);
  }
  return knots.length > 1 ? knots : undefined;
}

class Grid {
  readonly points: XY[];
  readonly borders: Border[] = [];
  readonly maps: PieceMap[] = [];
  private readonly cuts: readonly number[][];
  private readonly cellMaps = new Map<string, number>();

  constructor(
    private readonly layout: Layout,
    private readonly knots: readonly Knots[],
  ) {
    this.points = layout.vertices.map((vertex) => place(vertex));
    this.cuts = knots.map((list, axis) => list.slice(1, -1).map(({ at }) => at[axis]));
  }

  /** False if the grid's maps take the edge off its course. */
  addEdge(edge: Edge): boolean {
    const { vertices, tolerance, box } = this.layout;
    const { curve, boundaries } = edge;
    const [a, b] = [vertices[edge.from], vertices[edge.to]];
    const position = (t: number): XY => curve?.position(t) ?? between(place(a), place(b), t);
    const stops = this.stopsAlong(position, curve?.steps ?? [0, 1]);
    const onCourse = [...stops, ...(curve?.steps ?? [])].every((t) => {
      const moved = carry(this.mapOf(this.cellAt(position(t))), position(t));
      return box.samples.every((_, k) => {
        const gap = curve
          ? distance(curve.position(t, k), place(moved, k))
          : distanceToSegment(place(a, k), place(b, k), place(moved, k));
        return gap <= 4 * tolerance;
      });
    });
    if (!onCourse) return false;
    const ends = [edge.from, ...stops.slice(1, -1).map((t) => this.point(position(t))), edge.to];
    for (let k = 1; k < stops.length; k++) {
      // Off the middle, where a symmetric curve might just touch a cut.
      const t = 0.6 * stops[k - 1] + 0.4 * stops[k];
      const side = (region: number, sign: number): Side | undefined =>
        region < 0 ? undefined : { region, map: this.mapBeside(position, t, sign) };
      this.borders.push({
        from: ends[k - 1],
        to: ends[k],
        curve: curve?.part(stops[k - 1], stops[k]),
        boundaries,
        left: side(edge.left, 1),
        right: side(edge.right, -1),
      });
    }
    return true;
  }

  addCuts(): void {
    const { regions, tolerance } = this.layout;
    const drawn = new Set(
      this.borders.flatMap(({ from, to, curve }) =>
        curve ? [] : [`${from} ${to}`, `${to} ${from}`],
      ),
    );
    for (const x of this.cuts[0]) {
      for (const y of this.cuts[1]) if (regions.at([x, y]) >= 0) this.point([x, y]);
    }
    for (const axis of AXES) {
      for (const cut of this.cuts[axis]) {
        const { points } = this;
        const stops = [...points.keys()]
          .filter((index) => Math.abs(points[index][axis] - cut) <= tolerance)
          .sort((p, q) => points[p][1 - axis] - points[q][1 - axis]);
        stops.slice(1).forEach((to, k) => {
          const from = stops[k];
          const position = (t: number): XY => between(points[from], points[to], t);
          const region = regions.at(position(0.5));
          if (region < 0 || drawn.has(`${from} ${to}`)) return;
          const [left, right] = [1, -1].map((s) => ({
            region,
            map: this.mapBeside(position, 0.5, s),
          }));
          this.borders.push({ from, to, boundaries: [], left, right });
        });
      }
    }
  }

  /** The ends of a path, and the values of t between them at which it crosses a cut. */
  private stopsAlong(position: (t: number) => XY, steps: readonly number[]): number[] {
    const { tolerance } = this.layout;
    const line = steps.map(position);
    const stops: number[] = [];
    for (const axis of AXES) {
      for (const cut of this.cuts[axis]) {
        const clear = [...steps.keys()].filter((k) => Math.abs(line[k][axis] - cut) > tolerance);
        clear.slice(1).forEach((k, i) => {
          const above = line[k][axis] > cut;
          if (above === line[clear[i]][axis] > cut) return;
          let [low, high] = [steps[clear[i]], steps[k]];
          while (high - low > Number.EPSILON) {
            const middle = (low + high) / 2;
            if (position(middle)[axis] > cut === above) high = middle;
            else low = middle;
          }
          if (stops.every((t) => distance(position(t), position(low)) > tolerance)) stops.push(low);
        });
      }
    }
    return [0, ...stops.sort((a, b) => a - b), 1];
  }

  private point(at: XY): number {
    const index = this.points.findIndex(
      (other) => distance(other, at) <= 2 * this.layout.tolerance,
    );
    return index < 0 ? this.points.push(at) - 1 : index;
  }

  /** `sign` is 1 for the left of the path and -1 for its right. */
  private mapBeside(position: (t: number) => XY, t: number, sign: number): number {
    const [here, ahead] = [position(t), position(t + 1e-3 * (1 - t))];
    const step = (sign * 2 * this.layout.tolerance) / distance(here, ahead);
    const beside = [here[0] - step * (ahead[1] - here[1]), here[1] + step * (ahead[0] - here[0])];
    const cell = this.cellAt(beside);
    const key = cell.join();
    const map = this.cellMaps.get(key) ?? shareMap(this.maps, this.mapOf(cell), this.layout.extent);
    this.cellMaps.set(key, map);
    return map;
  }

  private cellAt(point: readonly number[]): number[] {
    return this.cuts.map((cuts, axis) => cuts.filter((cut) => cut < point[axis]).length);
  }

  private mapOf(cell: readonly number[]): PieceMap {
    const lows = this.knots.map((knots, axis) => knots[cell[axis]]);
    const [wide, high] = this.knots.map((knots, axis) => {
      const side = difference(knots[cell[axis] + 1], lows[axis]);
      return combine([1 / side.at[axis], side]);
    });
    return mapAbout(combine([1, lows[0]], [1, lows[1]]), [wide, high]);
  }
}
