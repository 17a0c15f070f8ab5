import type { FieldArrays } from '@ritz/model';
import { schemeRdYlBu } from 'd3-scale-chromatic';
import { arrowCorners, sampleArrows } from './arrows.ts';
import { displaced, fittingFactor, magnification } from './deform.ts';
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
  /** How many times its true size a displacement is drawn. */
  readonly factor?: number;
}

export interface Look {
  readonly colours: Field;
  readonly arrows?: Field;
  readonly range?: Range;
  /** What moves the shape. A mode has no true size. Without a `factor`, one is chosen. */
  readonly deformation?: { readonly by: Field; readonly isMode: boolean; readonly factor?: number };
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
  return components === 2 || components === 3;
}

/** The names of a symmetric tensor's components, in their order. */
export const TENSOR_COMPONENTS = ['xx', 'yy', 'zz', 'xy', 'yz', 'xz'];

export function isTensor({ components }: Pick<Field, 'components'>): boolean {
  return components === TENSOR_COMPONENTS.length;
}

export function componentOf(field: Field, component: number): Field {
  const { values, components = 1 } = field;
  const length = values.length / components;
  const own = Float64Array.from({ length }, (_, k) => values[k * components + component]);
  return { ...field, components: 1, values: own };
}

/** Colours show a field's value, or a vector's length. */
export function paintField(stage: Stage, rest: Float64Array, look: Look): Painting {
  const { mesh, surface } = stage;
  const { points, factor } = deform(rest, look);
  const atNodes = ({ location, values, components = 1 }: Field): Float64Array => {
    const nodal =
      location === 'cells' ? cellsToNodes(mesh, points.length / 3, values, components) : values;
    return components > 1 ? inSpace(nodal, components) : new Float64Array(nodal);
  };
  const own = atNodes(look.colours);
  const values = isVector(look.colours) ? magnitudes(own) : own;
  const ends = extremes(surface, values);
  const range = look.range ?? withoutSpikes(ends, surface, triangleAreas(surface, rest), values);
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
    rest: look.deformation && rest,
  };
  return { picture, range, extremes: ends, factor };
}

function deform(
  rest: Float64Array,
  { deformation }: Look,
): { points: Float64Array; factor?: number } {
  if (deformation === undefined) return { points: rest };
  const { by, isMode } = deformation;
  const shifts = inSpace(by.values, by.components!);
  const factor = deformation.factor ?? (isMode ? fittingFactor : magnification)(rest, shifts);
  return { points: displaced(rest, shifts, factor), factor };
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
