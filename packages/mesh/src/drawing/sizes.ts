// How large cells should be, at the box's centre.
import { FieldError } from '@ritz/errors';
import { angleAt, distance, orientation, type XY } from '../plane.ts';
import { strainOf } from './strain.ts';
import type { Drawing, Sizing } from './drawing.ts';
import type { Edge, Layout } from './layout.ts';
import { place } from './motion.ts';
import type { Border, Partition, Side } from './partition.ts';

/** `squares` is how many squares of the default size fill the drawing. */
const DEFAULTS = {
  plane: { squares: 250, grading: 30, growth: 0.4, curveAngle: 5 },
  solid: { squares: 80, grading: 3, growth: 0.8, curveAngle: 15 },
};
/** By default a chord keeps this near its curve, over the drawing's mean width. */
const SAG_SHARE = 2e-4;
/** Cells are made smaller for a stretch up to this, as their number grows with its square. */
export const MOST_STRETCH = 3;
/** The area of a typical triangle, over the square of its size. */
export const TYPICAL_AREA = 0.36;

export class Sizes {
  readonly size: number;
  readonly growth: number;
  /** The places where cells are smallest. */
  readonly spots: { readonly at: XY; readonly size: number }[] = [];
  /** For each region, about how many triangles it has if no cell is made smaller than asked. */
  readonly fewestCells: readonly number[];
  /** In radians. */
  private readonly curveAngle: number;
  private readonly sag: number;
  private readonly named: ReadonlyMap<string, number>;
  private readonly stretches: readonly number[];

  constructor(
    drawing: Drawing,
    private readonly layout: Layout,
    partition: Partition,
    sizing: Sizing,
  ) {
    const defaults = drawing.layers ? DEFAULTS.solid : DEFAULTS.plane;
    const { areas, perimeter } = measure(layout);
    const area = areas.reduce((sum, own) => sum + own);
    const coarse = drawing.layers !== undefined || sizing.curveAngle !== undefined;
    this.sag = coarse ? Infinity : (SAG_SHARE * 2 * area) / perimeter;
    this.size = sizing.size ?? Math.sqrt(area / defaults.squares);
    this.growth = sizing.growth ?? defaults.growth;
    this.curveAngle = ((sizing.curveAngle ?? defaults.curveAngle) * Math.PI) / 180;
    this.named = new Map(Object.entries(sizing.sizes ?? {}));
    this.fewestCells = areas.map(
      (own, region) => own / (TYPICAL_AREA * this.ofRegion(region) ** 2),
    );
    this.stretches = partition.maps.map((map) => Math.min(strainOf(map).stretch, MOST_STRETCH));
    layout.vertices.forEach((vertex, index) => {
      const strength = singularity(layout, index);
      if (strength === 0) return;
      const borders = partition.borders.filter(({ from, to }) => from === index || to === index);
      const size = Math.min(...borders.map((border) => this.along(border)));
      const shrink = (sizing.grading ?? defaults.grading) ** strength;
      this.spots.push({ at: place(vertex), size: size / shrink });
    });
    for (const [name, point] of drawing.points) {
      const size = this.named.get(name);
      if (size === undefined) continue;
      this.spots.push({ at: place(layout.box.point(point, ['geometry', 'points', name])), size });
    }
  }

  within({ region, map }: Side): number {
    return this.ofRegion(region) / this.stretches[map];
  }

  private ofRegion(region: number): number {
    const names = this.layout.regions.members[region];
    return Math.min(...names.map((name) => this.named.get(name) ?? this.size));
  }

  along({ left, right, boundaries }: Border): number {
    const asked = Math.min(...boundaries.map((name) => this.named.get(name) ?? Infinity));
    const sides = [left, right].filter((side) => side !== undefined);
    return Math.min(...sides.flatMap((s) => [this.within(s), asked / this.stretches[s.map]]));
  }

  /** The longest chord for a radius of curvature. */
  chord(radius: number): number {
    return Math.min(radius * this.curveAngle, Math.sqrt(8 * radius * this.sag));
  }

  /** The largest size that the spots allow at a point. */
  near(point: XY): number {
    return this.spots.reduce(
      (least, { at, size }) => Math.min(least, size + this.growth * distance(at, point)),
      Infinity,
    );
  }
}

export function checkCellCount(count: number, limit: number): void {
  if (count <= limit) return;
  const fault = `the mesh would have over ${limit.toLocaleString('en')} cells, which is the limit`;
  throw new FieldError('', ['mesh'], `${fault}; raise "size" or "sizes"`);
}

function measure({ edges, vertices, regions }: Layout): { areas: number[]; perimeter: number } {
  const areas = regions.names.map(() => 0);
  let perimeter = 0;
  for (const { from, to, curve, left, right } of edges) {
    const line = curve?.polyline() ?? [place(vertices[from]), place(vertices[to])];
    for (let k = 1; k < line.length; k++) {
      const swept = orientation(place(vertices[0]), line[k - 1], line[k]) / 2;
      if (left >= 0) areas[left] += swept;
      if (right >= 0) areas[right] -= swept;
      if (left < 0 || right < 0) perimeter += distance(line[k - 1], line[k]);
    }
  }
  return { areas, perimeter };
}

/** How singular solutions may be at a vertex: 0 if smooth, and 1 at a re-entrant right angle. */
function singularity({ edges, vertices }: Layout, vertex: number): number {
  const here = place(vertices[vertex]);
  const meeting = edges.filter(({ from, to }) => from === vertex || to === vertex);
  const towards = ({ from, to, curve }: Edge): XY =>
    curve?.position(from === vertex ? 1e-3 : 1 - 1e-3) ?? place(vertices[from + to - vertex]);
  const rightAngles = (a: Edge, b: Edge): number =>
    ((2 * angleAt(here, towards(a), towards(b))) / Math.PI + 4) % 4;
  const outer = meeting.filter(({ left, right }) => left < 0 || right < 0);
  if (outer.length === 0) {
    // Materials may differ across the edges that meet here.
    const smooth = meeting.length === 2 && Math.abs(rightAngles(meeting[0], meeting[1]) - 2) < 0.2;
    return smooth ? 0 : 0.5;
  }
  if (outer.length > 2) return 1;
  const [first, second] =
    (outer[0].from === vertex) === outer[0].left >= 0 ? outer : outer.reverse();
  const angle = rightAngles(first, second);
  const renamed = first.boundaries.toSorted().join() !== second.boundaries.toSorted().join();
  // Where the kind of condition changes, a straight edge is as singular as a slit is otherwise.
  const strength = Math.min(angle - (renamed ? 1 : 2), 1);
  return strength < 0.1 ? 0 : strength;
}
