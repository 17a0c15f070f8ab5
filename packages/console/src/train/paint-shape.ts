// A shape before training: its regions in pale colours, and its named boundaries in strong ones.
import { evaluate } from '@ritz/expression';
import { movePoints } from '@ritz/field';
import { schemeDark2, schemePastel1 } from 'd3-scale-chromatic';
import { boxAround, diagonal, type Fill, type Picture } from '../field/picture.ts';
import { faceKey, inSpace, surfaceOf, type Surface } from '../field/surface.ts';
import type { Preview } from './check.ts';

const UNNAMED = '#e3e8ed';
const REGION_COLOURS = [...schemePastel1.slice(1, 8), UNNAMED];
const BOUNDARY_COLOURS = schemeDark2.slice(0, 7);
/** Half the width of a boundary's line in 2D, as a share of the shape's diagonal. */
const STROKE = 0.004;

type Shape = NonNullable<Preview['shape']>;

export interface ShapePainter {
  readonly legend: readonly { name: string; colour: string; isRegion: boolean }[];
  /** Three coordinates for each node, with the parameters at these values. */
  move(values: readonly number[]): Float64Array;
  paint(points: Float64Array): Picture;
}

export function shapePainter(shape: Shape): ShapePainter {
  const { dimension, cells, regions, boundaries } = shape.mesh;
  const surface = surfaceOf({ dimension, degree: 1, cells }, inSpace(shape.mesh.points, dimension));
  const pieces = new Int32Array(shape.mesh.points.length / dimension);
  cells.forEach((node, k) => (pieces[node] = shape.pieces[Math.floor(k / (dimension + 1))]));
  const entries = shape.maps.flatMap(({ linear, shift }) =>
    linear.flatMap((row, i) => [...row, shift[i]]),
  );

  const regionColour = (k: number): number => k % (REGION_COLOURS.length - 1);
  const ofCells = new Uint8Array(shape.pieces.length).fill(REGION_COLOURS.length - 1);
  [...regions.values()].forEach((members, k) =>
    members.forEach((cell) => (ofCells[cell] = regionColour(k))),
  );
  const shades = Array.from(surface.triangles, (_, k) =>
    shadeOf(ofCells[surface.owners[Math.floor(k / 3)]], REGION_COLOURS),
  );
  const facets = visibleFacets(shape, surface);

  return {
    legend: [
      ...[...regions.keys()].map((name, k) => ({
        name,
        colour: REGION_COLOURS[regionColour(k)],
        isRegion: true,
      })),
      ...[...boundaries.keys()].map((name, k) => ({
        name,
        colour: BOUNDARY_COLOURS[k % BOUNDARY_COLOURS.length],
        isRegion: false,
      })),
    ],
    move(values) {
      const numbers = entries.map((entry) => evaluate(entry, values));
      return inSpace(movePoints({ ...shape.mesh, pieces }, numbers), dimension);
    },
    paint: (points) => ({
      surface: { points: gather(points, surface.triangles), shades, palette: REGION_COLOURS },
      overlay: paintFacets(facets, points),
      points,
      outline: surface.outline,
      edges: surface.edges,
    }),
  };
}

interface Facet {
  readonly nodes: Int32Array;
  readonly shade: number;
}

function visibleFacets(
  { mesh: { dimension, boundaries } }: Shape,
  { triangles }: Surface,
): Facet[] {
  const facets = [...boundaries.values()].flatMap((members, k) =>
    Array.from({ length: members.length / dimension }, (_, facet) => ({
      nodes: members.subarray(facet * dimension, (facet + 1) * dimension),
      shade: shadeOf(k % BOUNDARY_COLOURS.length, BOUNDARY_COLOURS),
    })),
  );
  if (dimension === 2) return facets;
  const outer = new Set<string>();
  for (let k = 0; k < triangles.length; k += 3) outer.add(faceKey(triangles.subarray(k, k + 3)));
  return facets.filter(({ nodes }) => outer.has(faceKey(nodes)));
}

function paintFacets(facets: readonly Facet[], points: Float64Array): Fill {
  const half = STROKE * diagonal(boxAround(points));
  const [corners, shades]: number[][] = [[], []];
  for (const { nodes, shade } of facets) {
    const ends = gather(points, nodes);
    corners.push(...(nodes.length === 3 ? ends : stroke(ends, half)));
    while (3 * shades.length < corners.length) shades.push(shade);
  }
  return { points: corners, shades, palette: BOUNDARY_COLOURS };
}

/** Two triangles along an edge, since WebGL's own lines are one pixel wide. */
function stroke([x0, y0, , x1, y1]: Float64Array, half: number): number[] {
  const scale = half / Math.hypot(x1 - x0, y1 - y0);
  const [dx, dy] = [scale * (y0 - y1), scale * (x1 - x0)];
  const [a, b] = [
    [x0 - dx, y0 - dy, 0],
    [x1 - dx, y1 - dy, 0],
  ];
  const [c, d] = [
    [x1 + dx, y1 + dy, 0],
    [x0 + dx, y0 + dy, 0],
  ];
  return [a, b, c, a, c, d].flat();
}

function gather(points: Float64Array, nodes: ArrayLike<number>): Float64Array {
  const gathered = new Float64Array(3 * nodes.length);
  for (let k = 0; k < gathered.length; k++)
    gathered[k] = points[3 * nodes[Math.floor(k / 3)] + (k % 3)];
  return gathered;
}

function shadeOf(index: number, palette: readonly string[]): number {
  return index / (palette.length - 1);
}
