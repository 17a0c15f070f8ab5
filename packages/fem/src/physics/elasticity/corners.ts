// Where the stress of the exact solution is unbounded, as far as the shape and the supports show it.
import { dot } from '@ritz/linalg';
import { cross, describePlace } from '@ritz/mesh';
import type { Patch } from '../../forms/patch.ts';
import { sidesOf } from '../patch-nodes.ts';
import { carriedNormals } from '../side-axes.ts';
import { placeOf } from './places.ts';
import type { Structure } from './structure.ts';

/** A point of a plane shape's boundary, or an edge of a solid's. */
export interface SharpCorner {
  readonly points: readonly number[];
  readonly description: string;
}

type Kind = 'free' | 'fixed' | 'mirror';

/** In degrees. A curve's facets may turn by less, and a clamp that ends at a sharper wedge is harmless. */
const [RE_ENTRANT, CLAMPED_WEDGE] = [215, 65];

/** In the shape at the box's centre. */
export function sharpCorners(structure: Structure): SharpCorner[] {
  const { domain, holds } = structure;
  const { dimension, cells } = domain.shape.mesh;
  const corners = [...Array(dimension + 1).keys()];
  const kinds = new Map<number, Kind>();
  for (const { sides, direction } of holds) {
    carriedNormals(domain, sides).forEach(([normal], k) => {
      const isNormal = Math.abs(dot(normal, direction)) > 0.999 * Math.hypot(...normal);
      kinds.set(sides[k], isNormal && !kinds.has(sides[k]) ? 'mirror' : 'fixed');
    });
  }
  // A ridge of a cell is all its corners but two.
  const ridgeOf = (cell: number, a: number, b: number): number[] =>
    corners
      .filter((k) => k !== a && k !== b)
      .map((k) => cells[cell * corners.length + k])
      .sort();
  const ridges = new Map<
    string,
    { kinds: Kind[]; angle: number; points: number[]; place: number[] }
  >();
  const touched = new Set<number>();
  for (const side of domain.sides.outer()) {
    const [cell, a] = [Math.floor(side / corners.length), side % corners.length];
    for (const b of corners.filter((k) => k !== a)) {
      const points = ridgeOf(cell, a, b);
      const place = placeOf(
        domain,
        cell,
        corners.find((k) => k !== a && k !== b)!,
      );
      const ridge = ridges.get(points.join()) ?? { kinds: [], angle: 0, points, place };
      ridge.kinds.push(domain.isOnAxis(side) ? 'mirror' : (kinds.get(side) ?? 'free'));
      ridges.set(points.join(), ridge);
      for (const point of points) touched.add(point);
    }
  }
  domain.shape.pieces.forEach((_, cell) => {
    if (corners.filter((k) => touched.has(cells[cell * corners.length + k])).length < dimension - 1)
      return;
    const places = corners.map((k) => placeOf(domain, cell, k));
    for (const a of corners) {
      for (const b of corners.slice(a + 1)) {
        const ridge = ridges.get(ridgeOf(cell, a, b).join());
        if (ridge === undefined) continue;
        const [from, to] = places.filter((_, k) => k !== a && k !== b);
        const arm = (x: readonly number[]): number[] => x.map((own, i) => own - from[i]);
        const [p, q] = [a, b].map((k) => cross(to ? arm(to) : [0, 0, 1], arm(places[k])));
        ridge.angle += (Math.atan2(Math.hypot(...cross(p, q)), dot(p, q)) * 180) / Math.PI;
      }
    }
  });
  return [...ridges.values()].flatMap(({ kinds: own, angle, points, place }) => {
    const mirrors = own.filter((kind) => kind === 'mirror').length;
    const isClampsEnd = own.includes('fixed') && own.includes('free') && angle > CLAMPED_WEDGE;
    if (!isClampsEnd && (mirrors === 1 ? 2 : 1) * angle <= RE_ENTRANT) return [];
    const what =
      isClampsEnd || angle <= RE_ENTRANT ? 'the edge of a support' : 'a sharp inner corner';
    return { points, description: `${what}, at ${describePlace(place.slice(0, dimension))}` };
  });
}

/** One that a patch reaches: a point on it, or cells or facets that have all of it. */
export function cornerOn(
  { domain }: Structure,
  sharp: readonly SharpCorner[],
  patch: Patch,
): SharpCorner | undefined {
  const { dimension, cells } = domain.shape.mesh;
  const pointsOf = (cell: number): number[] => [
    ...cells.subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1)),
  ];
  const { support } = patch;
  if (support.kind === 'point') {
    const near = pointsOf(patch.cells[0]).filter((_, k) => support.lambda[k] > 1e-6);
    return sharp.find(({ points }) => near.every((point) => points.includes(point)));
  }
  const sides = sidesOf(domain, patch);
  const reached = new Set(
    patch.cells.flatMap((cell, k) =>
      pointsOf(cell).filter((_, corner) => corner !== sides[k] % (dimension + 1)),
    ),
  );
  return sharp.find(({ points }) => points.every((point) => reached.has(point)));
}
