// The pieces decide how many affine terms a problem has, and how poor its stability bound gets.
import { FieldError } from '@ritz/errors';
import { triangulate } from '../delaunay/constrained-delaunay.ts';
import { distance, distanceToSegment, orientation } from '../plane.ts';
import { next, triangleOf } from '../delaunay/triangulation.ts';
import { CoarseMesh } from './coarse-mesh.ts';
import { searchCoarseMesh } from './coarse-search.ts';
import { fitCollars, type Clash, type Collar, type CollarStyle } from './collars.ts';
import type { DrawnPoint } from './drawing.ts';
import { gridPartition } from './grid-partition.ts';
import type { Layout } from './layout.ts';
import { place, type Moving } from './motion.ts';
import type { Border, Partition, Side, Stray } from './partition.ts';
import { mapThrough, shareMap, type PieceMap } from './piece-map.ts';
import { freedomOn, polygonOf, withCuts, type Polygon } from './polygon.ts';
import { costOf, strainOf } from './strain.ts';

/** From few thick collars to many thin ones. */
const STYLES: readonly CollarStyle[] = [
  { turning: 1.1, clearance: 0.35 },
  { turning: 0.55, clearance: 0.2 },
  { turning: 0.28, clearance: 0.12 },
];
/** A grid that distorts no more than this is taken without a search. */
const MILD_DISTORTION = 5;

interface Candidate {
  readonly polygon: Polygon;
  readonly collars: readonly Collar[];
  readonly mesh: CoarseMesh;
  readonly cost: number;
}

export function choosePartition(
  layout: Layout,
  guides: readonly DrawnPoint[],
  curveTolerance?: number,
): Partition {
  const grid = guides.length === 0 ? gridPartition(layout) : undefined;
  const strains = grid?.maps.map(strainOf) ?? [];
  if (grid && strains.every(({ distortion }) => distortion <= MILD_DISTORTION)) return grid;
  const points = withGuides(layout, guides);
  let best: Candidate | undefined;
  let clash: Clash | undefined;
  for (const style of STYLES) {
    const collars = fitCollars(layout, points, style, curveTolerance);
    if (!Array.isArray(collars)) {
      clash = collars;
      break;
    }
    const plain = polygonOf(layout, points, collars);
    const before = best;
    for (const polygon of [withCuts(plain, layout), plain]) {
      const candidate = polygon && search(layout, polygon, collars);
      if (candidate && (!best || candidate.cost < best.cost)) best = candidate;
    }
    if (collars.length === 0 || (best === before && best && best.cost < Infinity)) break;
  }
  // The terms of a grid's cells depend on each other more than their count shows.
  if (grid && !(best && best.cost < costOf(strains) / 2)) return grid;
  if (best && best.cost < Infinity) return toPartition(layout, best);
  return refuse(layout, best, clash);
}

function withGuides(layout: Layout, guides: readonly DrawnPoint[]): Moving[] {
  const { box, vertices, edges, tolerance } = layout;
  const points = [...vertices];
  guides.forEach((guide, index) => {
    const path = ['geometry', 'guides', index];
    const point = box.point(guide, path);
    const at = place(point);
    const gaps = edges.map(
      ({ from, to, curve }) =>
        curve?.nearest(at).gap ?? distanceToSegment(place(vertices[from]), place(vertices[to]), at),
    );
    const gap = Math.min(...gaps, ...points.map((other) => distance(place(other), at)));
    if (gap <= tolerance || layout.regions.at(at) < 0) {
      box.fail(path, 'is not inside a region', 0, 'keep it clear of edges and other points');
    }
    points.push(point);
  });
  return points;
}

function search(
  layout: Layout,
  polygon: Polygon,
  collars: readonly Collar[],
): Candidate | undefined {
  const { points, walls, freedoms } = polygon;
  const triangles = triangulate(
    points.map((point) => place(point)),
    walls,
  );
  if (!triangles) return undefined;
  // Cuts only steer the first triangulation.
  triangles.segments.forEach((wall, edge) => {
    if (wall >= 0 && !walls[wall].edge && !walls[wall].collar) triangles.segments[edge] = -1;
  });
  const strains = collars.map(({ map }) => strainOf(map));
  const start = new CoarseMesh(triangles, [...points], new Map(freedoms), strains);
  const mesh = searchCoarseMesh(start, (wall) => freedomOn(walls[wall], layout));
  return { polygon, collars, mesh, cost: mesh.cost() };
}

function refuse({ box, regions }: Layout, best?: Candidate, clash?: Clash): never {
  if (clash) {
    const remedy = 'keep it clear of other edges, and let it meet them at an angle';
    box.fail(
      clash.edge.path,
      'no piece that follows the curve fits beside it',
      clash.sample,
      remedy,
    );
  }
  const { triangles, points } = best?.mesh ?? {};
  for (const [t, region] of triangles?.labels.entries() ?? []) {
    const corners = triangles!.corners(3 * t).map((index) => points![index]);
    const sample = box.samples.findIndex((_, k) => {
      const [a, b, c] = corners.map((corner) => place(corner, k));
      return orientation(a, b, c) <= 0;
    });
    if (sample < 0) continue;
    const path = ['geometry', 'regions', regions.names[region]];
    box.fail(
      path,
      'a piece folds',
      sample,
      'narrow the ranges, or add "guides" that move with the shape',
    );
  }
  throw new FieldError('', ['geometry'], 'cannot be cut into pieces; keep its edges further apart');
}

function toPartition(layout: Layout, { polygon, collars, mesh }: Candidate): Partition {
  const { triangles, points } = mesh;
  const maps: PieceMap[] = [];
  const side = (region: number, map: PieceMap): Side | undefined =>
    region < 0 ? undefined : { region, map: shareMap(maps, map, layout.extent) };
  const borders: Border[] = collars.map(({ edge, curve, ends, map }) => {
    const [from, to] = ends.map((end) => points.indexOf(end));
    const [left, right] = [side(edge.left, map), side(edge.right, map)];
    return { from, to, curve, boundaries: edge.boundaries, left, right };
  });
  const sides = triangles.labels.map((region, t) => {
    const [a, b, c] = triangles.corners(3 * t).map((index) => points[index]);
    return side(region, mapThrough(a, b, c))!;
  });
  triangles.twins.forEach((twin, half) => {
    if (twin > half) return;
    const { edge, collar } = polygon.walls[triangles.segments[half]] ?? {};
    const left = sides[triangleOf(half)];
    const right = collar ? side(left.region, collar.map) : sides[triangleOf(twin)];
    if (!edge && left.map === right?.map) return;
    const [from, to] = [triangles.starts[half], triangles.starts[next(half)]];
    borders.push({ from, to, boundaries: edge?.boundaries ?? [], left, right });
  });
  const strays = new Map<string, Stray>();
  for (const { edge, stray } of collars) {
    const key = edge.path.join();
    if (stray.gap <= (strays.get(key)?.gap ?? layout.tolerance)) continue;
    strays.set(key, { ...stray, path: edge.path });
  }
  return {
    points: points.map((point) => place(point)),
    borders,
    maps,
    strays: [...strays.values()],
  };
}
