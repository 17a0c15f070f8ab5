import type { FieldArrays } from '@ritz/model';
import { schemeRdYlBu } from 'd3-scale-chromatic';
import { arrowCorners, sampleArrows } from './arrows.ts';
import { boxAround, diagonal, type Fill, type Picture } from './picture.ts';
import { inSpace, triangleAreas, type Cells, type Surface } from './surface.ts';
import { cellsToNodes, extremes, magnitudes, withoutSpikes, type Range } from './values.ts';

export const PALETTE = schemeRdYlBu[9].toReversed();
const BANDS = 12;
const ARROWS = { 2: 400, 3: 1000 };
/** Along the longest shape, where more would be too small to read. */
const ARROWS_IN_A_ROW = 45;
const ARROW_COLOURS = ['#16232e'];

type Field = FieldArrays['fields'][string];

export interface Stage {
  readonly mesh: Cells;
  readonly surface: Surface;
  /** Of the arrows' grid. It is the same for every shape, so that they stay in place. */
  readonly spacing: number;
}

export interface Painting {
  readonly picture: Picture;
  /** What the colours span. */
  readonly range: Range;
  readonly extremes: Range;
}

export interface Look {
  readonly colours: Field;
  readonly arrows?: Field;
  readonly range?: Range;
  readonly showsMesh: boolean;
}

export function arrowSpacing({ dimension }: Cells, surface: Surface, points: Float64Array): number {
  const area = triangleAreas(surface, points).reduce((sum, part) => sum + part);
  return Math.max(
    Math.sqrt(area / ARROWS[dimension]),
    diagonal(boxAround(points)) / ARROWS_IN_A_ROW,
  );
}

export function isVector({ components = 1 }: Pick<Field, 'components'>): boolean {
  return components > 1;
}

/** Colours show a field's value, or a vector's length. */
export function paintField(stage: Stage, points: Float64Array, look: Look): Painting {
  const { mesh, surface } = stage;
  const atNodes = ({ location, values, components = 1 }: Field): Float64Array => {
    const nodal =
      location === 'cells' ? cellsToNodes(mesh, points.length / 3, values, components) : values;
    return components > 1 ? inSpace(nodal, components) : new Float64Array(nodal);
  };
  const own = atNodes(look.colours);
  const values = isVector(look.colours) ? magnitudes(own) : own;
  const ends = extremes(surface, values);
  const range = look.range ?? withoutSpikes(ends, surface, triangleAreas(surface, points), values);
  const span = range.max - range.min;
  const shades = new Float32Array(values.length).fill(0.5);
  for (let k = 0; span > 0 && k < shades.length; k++) shades[k] = (values[k] - range.min) / span;
  const vectors = look.arrows && (look.arrows === look.colours ? own : atNodes(look.arrows));
  const picture = {
    surface: {
      points,
      triangles: surface.triangles,
      shades,
      palette: PALETTE,
      // Arrows would tangle with contours, and means over cells would give ragged ones.
      bands: isVector(look.colours) || look.colours.location === 'cells' ? undefined : BANDS,
    },
    overlay: vectors && paintArrows(stage, points, vectors),
    points,
    outline: surface.outline,
    edges: look.showsMesh ? surface.edges : undefined,
  };
  return { picture, range, extremes: ends };
}

function paintArrows(
  { surface, spacing }: Stage,
  points: Float64Array,
  vectors: Float64Array,
): Fill {
  const arrows = sampleArrows(surface, points, vectors, spacing);
  const top = arrows.reduce((most, { vector }) => Math.max(most, Math.hypot(...vector)), 0);
  const corners: number[] = [];
  for (const arrow of arrows) corners.push(...arrowCorners(arrow, spacing, top));
  return { points: corners, shades: new Float32Array(corners.length / 3), palette: ARROW_COLOURS };
}
