// The drawing as a planar graph that is the same on the whole box.
import { FieldError, formatPath, type FieldPath } from '@ritz/errors';
import {
  between,
  boundsOf,
  describePlace,
  distance,
  distanceToSegment,
  projection,
  type XY,
} from '../plane.ts';
import { crossings } from './crossings.ts';
import type { Curve } from './curve.ts';
import type { Drawing, Loop } from './drawing.ts';
import { junctions } from './junctions.ts';
import { coincide, place, type Moving } from './motion.ts';
import { RegionFinder, type Ring } from './region-finder.ts';
import type { SampledBox } from './sampled-box.ts';
import { traceLoop, type Traced } from './trace.ts';

/** Points nearer than this share of the drawing's size are the same. */
const COINCIDENT = 1e-7;

interface Line {
  readonly path: FieldPath;
  readonly boundaries: readonly string[];
  readonly from: number;
  readonly to: number;
  readonly curve?: Curve;
}

export interface Edge extends Line {
  /** The region on each side, or -1. */
  readonly left: number;
  readonly right: number;
}

export interface Layout {
  readonly box: SampledBox;
  readonly vertices: readonly Moving[];
  /** They meet only at their ends. */
  readonly edges: readonly Edge[];
  readonly regions: RegionFinder;
  readonly extent: number;
  readonly tolerance: number;
}

export function layOut(drawing: Drawing, box: SampledBox): Layout {
  const traced = drawing.regions.map(({ loops }) => loops.map((loop) => traceLoop(loop, box)));
  const { low, high } = boundsOf(
    traced.flat(2).flatMap(({ from, curve }) => curve?.polyline() ?? [place(from)]),
  );
  const extent = distance(low, high);
  const graph = new Graph(box, COINCIDENT * extent);
  for (const { from } of traced.flat(2)) graph.vertex(from);
  if (drawing.layers) for (const point of junctions(traced, graph.tolerance)) graph.vertex(point);
  const rings = traced.map((loops, region) =>
    loops.map((edges, k) => graph.ring(edges, drawing.regions[region].loops[k])),
  );
  graph.check();
  const regions = new RegionFinder(drawing, rings);
  const middles = graph.lines.map(
    ({ from, to, curve }) =>
      curve?.position(0.5) ?? between(place(graph.vertices[from]), place(graph.vertices[to]), 0.5),
  );
  const edges = regions
    .sides(middles)
    .map(([left, right], index) => ({ ...graph.lines[index], left, right }))
    .filter(({ left, right }) => left >= 0 || right >= 0);
  // The corners of a hole that opens an outline may be left with no edge.
  const used = [...new Set(edges.flatMap(({ from, to }) => [from, to]))];
  return {
    box,
    vertices: used.map((index) => graph.vertices[index]),
    edges: edges.map((e) => ({ ...e, from: used.indexOf(e.from), to: used.indexOf(e.to) })),
    regions,
    extent,
    tolerance: graph.tolerance,
  };
}

class Graph {
  readonly vertices: Moving[] = [];
  readonly lines: Line[] = [];

  constructor(
    private readonly box: SampledBox,
    readonly tolerance: number,
  ) {}

  vertex(point: Moving): number {
    const index = this.vertices.findIndex((other) => coincide(other, point, this.tolerance));
    return index < 0 ? this.vertices.push(point) - 1 : index;
  }

  polyline({ from, to, curve }: Line, sample = 0): XY[] {
    const inner = curve?.polyline(sample).slice(1, -1) ?? [];
    return [place(this.vertices[from], sample), ...inner, place(this.vertices[to], sample)];
  }

  /** Adds a loop's edges, cut at each vertex that lies on them, unless they are there already. */
  ring(edges: readonly Traced[], { path }: Loop): Ring {
    const forwards = new Map<number, boolean>();
    const polygon: XY[] = [];
    for (const edge of edges) {
      const line = { ...edge, from: this.vertex(edge.from), to: this.vertex(edge.to) };
      if (line.from === line.to && !line.curve) continue;
      for (const part of this.cut(line)) {
        let index = this.lines.findIndex((other) => this.same(other, part));
        if (index < 0) index = this.lines.push(part) - 1;
        if (forwards.has(index)) {
          const fault = 'the outline runs back along itself; it must enclose an area';
          throw new FieldError('', edge.path, fault);
        }
        const known = this.lines[index];
        const boundaries = [...new Set([...known.boundaries, ...part.boundaries])];
        this.lines[index] = { ...known, boundaries };
        forwards.set(index, known.from === part.from);
        polygon.push(...this.polyline(part).slice(1));
      }
    }
    const ends = [...forwards].map(([k, on]) => (on ? this.lines[k].to : this.lines[k].from));
    const twice = ends.find((end, k) => ends.indexOf(end) < k);
    if (twice !== undefined) {
      const fault = `the outline crosses or touches itself at ${describePlace(place(this.vertices[twice]))}`;
      throw new FieldError('', path, `${fault}; draw each part as a region or a hole of its own`);
    }
    if (polygon.length < 3) throw new FieldError('', path, 'encloses no area; add more points');
    return { path, forwards, polygon };
  }

  check(): void {
    this.box.samples.forEach((_, sample) => {
      const strands = this.lines.map((line) => ({ ...line, line: this.polyline(line, sample) }));
      for (const { path, line } of strands) {
        if (line.some((point) => distance(point, line[0]) > this.tolerance)) continue;
        this.box.fail(path, 'the edge shrinks to a point', sample, 'narrow the ranges');
      }
      for (const crossing of crossings(strands, this.tolerance)) {
        const [first, second] = crossing.strands.toSorted((a, b) => a - b).map((k) => strands[k]);
        const own = formatPath(first.path.slice(0, 4)) === formatPath(second.path.slice(0, 4));
        const fault =
          own && first.path[3] === 'outline'
            ? 'the outline crosses or touches itself'
            : `the edge crosses or touches ${formatPath(first.path)}`;
        this.box.fail(
          second.path,
          `${fault} at ${describePlace(crossing.place)}`,
          sample,
          'edges must stay apart, or meet in the same way on the whole box',
        );
      }
    });
  }

  private cut(line: Line): Line[] {
    const { from, to, curve } = line;
    const stops = this.vertices
      .map((_, vertex) => ({ vertex, t: this.shareAlong(line, vertex) }))
      .filter(({ vertex, t }) => vertex !== from && vertex !== to && t >= 0)
      .sort((a, b) => a.t - b.t);
    // The two halves of a closed curve can be told apart, and can be given a direction.
    if (curve && from === to && stops.length === 0) {
      stops.push({ vertex: this.vertex(curve.point(0.5)), t: 0.5 });
    }
    if (stops.length === 0) return [line];
    const all = [{ vertex: from, t: 0 }, ...stops, { vertex: to, t: 1 }];
    return all.slice(1).map(({ vertex, t }, k) => ({
      ...line,
      from: all[k].vertex,
      to: vertex,
      curve: curve?.part(all[k].t, t),
    }));
  }

  /** Where a vertex is on a line, if it stays on it over the box, and otherwise -1. */
  private shareAlong(line: Line, vertex: number): number {
    const { box, tolerance, vertices } = this;
    const [a, b, point] = [vertices[line.from], vertices[line.to], vertices[vertex]];
    const { curve } = line;
    if (vertex === line.from || vertex === line.to) return -1;
    if (!curve) {
      const stays = box.samples.every(
        (_, k) => distanceToSegment(place(a, k), place(b, k), place(point, k)) <= tolerance,
      );
      return stays ? projection(place(a), place(b), place(point)) : -1;
    }
    if (!curve.mayPass(place(point))) return -1;
    const { t, gap } = curve.nearest(place(point));
    if (gap > tolerance) return -1;
    const slid = box.samples.findIndex(
      (_, k) => distance(curve.position(t, k), place(point, k)) > 2 * tolerance,
    );
    if (slid < 0) return t;
    const fault = `the point ${describePlace(place(point))} of the curve has moved along or off it`;
    return box.fail(line.path, fault, slid, 'end the curve there and start another');
  }

  private same(a: Line, b: Line): boolean {
    if (!((a.from === b.from && a.to === b.to) || (a.from === b.to && a.to === b.from)))
      return false;
    const [first, second] = [a.curve, b.curve];
    if (!first || !second) return first === second;
    return this.box.samples.every(
      (_, k) => first.nearest(second.position(0.4, k), k).gap <= 2 * this.tolerance,
    );
  }
}
