// What is left of a drawing outside its collars: straight sides only, ready to triangulate.
import type { Segment } from '../delaunay/constrained-delaunay.ts';
import { between, distance, orientation, projection } from '../plane.ts';
import type { Freedom } from './coarse-mesh.ts';
import type { Collar } from './collars.ts';
import { crossings, type Strand } from './crossings.ts';
import type { Edge, Layout } from './layout.ts';
import { coincide, combine, difference, place, transform, type Moving } from './motion.ts';

/** Its labels are regions. It is part of an edge, the side of a collar, or else a cut. */
export interface Wall extends Segment {
  readonly edge?: Edge;
  readonly collar?: Collar;
}

export interface Polygon {
  readonly points: readonly Moving[];
  readonly walls: readonly Wall[];
  /** For the points that are not the drawing's own. */
  readonly freedoms: ReadonlyMap<number, Freedom>;
}

/** Finding cuts takes cubic time. */
const MOST_WALLS_TO_CUT = 60;
const MARGIN = 0.01;

export function polygonOf(
  layout: Layout,
  given: readonly Moving[],
  collars: readonly Collar[],
): Polygon {
  const points = [...given];
  const number = (point: Moving): number =>
    points.includes(point) ? points.indexOf(point) : points.push(point) - 1;
  const walls: Wall[] = layout.edges.flatMap((edge) => (edge.curve ? [] : [{ ...edge, edge }]));
  for (const collar of collars) {
    const [a, b] = collar.ends.map(number);
    collar.apexes.forEach((apex, side) => {
      if (!apex) return;
      const { left, right } = collar.edge;
      const labels = side === 0 ? { left, right: -1 } : { left: -1, right };
      walls.push(
        { from: a, to: number(apex), ...labels, collar },
        { from: number(apex), to: b, ...labels, collar },
      );
    });
  }
  return { points, walls, freedoms: new Map() };
}

/** A point can slide along an edge that keeps its direction, and stay linear in the others. */
export function freedomOn({ edge }: Wall, { vertices, box, tolerance }: Layout): Freedom {
  if (!edge) return { slides: [], onSegment: true };
  const run = difference(vertices[edge.to], vertices[edge.from]);
  const length = distance([0, 0], place(run));
  const [x, y] = place(run).map((part) => part / length);
  const steady = box.samples.every(
    (_, k) => Math.abs(orientation([0, 0], [x, y], place(run, k))) <= 1e-4 * tolerance,
  );
  return { slides: steady ? [[x * x, x * y, x * y, y * y]] : [], onSegment: true };
}

/**
 * With cuts from corners square onto the edges that they face on the whole box, shortest first.
 * These give rectangles, which have one diagonal map each. Nothing if there is no such cut.
 */
export function withCuts(polygon: Polygon, layout: Layout): Polygon | undefined {
  if (polygon.walls.length > MOST_WALLS_TO_CUT) return undefined;
  const [points, walls, freedoms] = [
    [...polygon.points],
    [...polygon.walls],
    new Map(polygon.freedoms),
  ];
  const candidates = polygon.walls.flatMap((wall) =>
    freedomOn(wall, layout).slides.flatMap((slide) =>
      layout.vertices.map((vertex, from) => {
        const start = points[wall.from];
        const foot = combine([1, start], [1, transform(slide, difference(vertex, start))]);
        return { wall, from, foot, length: distance(place(vertex), place(foot)) };
      }),
    ),
  );
  for (const { wall, from, foot, length } of candidates.sort((a, b) => a.length - b.length)) {
    const region = layout.regions.at(between(place(points[from]), place(foot), 0.5));
    if (length <= layout.tolerance || region < 0) continue;
    const known = points.findIndex((point) => coincide(point, foot, layout.tolerance));
    const host = walls.findIndex(
      (part) =>
        part.edge === wall.edge &&
        layout.box.samples.every((_, k) => {
          const t = projection(
            place(points[part.from], k),
            place(points[part.to], k),
            place(foot, k),
          );
          return t > MARGIN && t < 1 - MARGIN;
        }),
    );
    const to = known < 0 ? points.length : known;
    const joined = walls.some(
      (w) => (w.from === from && w.to === to) || (w.from === to && w.to === from),
    );
    if (joined || (known < 0 && host < 0)) continue;
    const cut = walls.concat({ from, to, left: region, right: region });
    if (known < 0) cut.splice(host, 1, { ...walls[host], to }, { ...walls[host], from: to });
    const strands = cut.map((w): Strand => ({
      ...w,
      line: [w.from, w.to].map((k) => place(points[k] ?? foot)),
    }));
    if (!crossings(strands, layout.tolerance).next().done) continue;
    walls.splice(0, walls.length, ...cut);
    if (known < 0) freedoms.set(points.push(foot) - 1, freedomOn(wall, layout));
  }
  return walls.length > polygon.walls.length ? { points, walls, freedoms } : undefined;
}
