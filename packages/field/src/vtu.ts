import type { Field } from './field.ts';
import { nodesPerCell } from './mesh-data.ts';

export const VTU_TYPE = 'model/vnd.vtu';

/** VTK's numbers for triangles and tetrahedra, by dimension and then by degree. */
const CELL_TYPES = { 2: { 1: 5, 2: 22 }, 3: { 1: 10, 2: 24 } };

/** The numbers of an array that become text at one time. */
const NUMBERS_A_PIECE = 16_384;

/** A line of the file, or the pieces of a long one. */
type Line = string | Iterable<string>;

export interface Grid {
  readonly dimension: 2 | 3;
  readonly degree: 1 | 2;
  readonly points: ArrayLike<number>;
  readonly cells: ArrayLike<number>;
  readonly regions: readonly { readonly name: string; readonly cells: ArrayLike<number> }[];
}

/**
 * A VTK unstructured grid, as pieces of text that are made on demand. A cell's `region` is the number
 * of the smallest region that holds it, or 0; the field data give each region's number, and each
 * field's norm and bound.
 */
export function* writeVtu(
  grid: Grid,
  fields: Readonly<Record<string, Field>>,
  parameters: Readonly<Record<string, number>>,
): Generator<string> {
  const { dimension, degree, points, cells, regions } = grid;
  const perCell = nodesPerCell(grid);
  const region = new Int32Array(cells.length / perCell);
  for (const [k, own] of [...regions.entries()].sort(
    ([, a], [, b]) => b.cells.length - a.cells.length,
  )) {
    for (let i = 0; i < own.cells.length; i++) region[own.cells[i]] = k + 1;
  }
  const named = Object.entries(fields);
  const at = (where: Field['location']): Line[] =>
    named.flatMap(([name, { location, components, values, bounds }]) =>
      location === where
        ? [
            floats(name, values, components),
            ...(bounds ? [floats(`${name}.bound`, bounds, 1)] : []),
          ]
        : [],
    );
  const single = (name: string, value: number): Line =>
    dataArray('Float64', name, [value], ' NumberOfTuples="1"');
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">',
    '<UnstructuredGrid>',
    '<FieldData>',
    ...Object.entries(parameters).map(([name, value]) => single(`parameter.${name}`, value)),
    ...regions.map(({ name }, k) => single(`region.${name}`, k + 1)),
    ...named.flatMap(([name, { norm, normBound }]) => [
      single(`${name}.norm`, norm),
      single(`${name}.normBound`, normBound),
    ]),
    '</FieldData>',
    `<Piece NumberOfPoints="${points.length / dimension}" NumberOfCells="${region.length}">`,
    '<Points>',
    floats('Points', points, dimension),
    '</Points>',
    '<Cells>',
    dataArray('Int32', 'connectivity', cells),
    dataArray(
      'Int32',
      'offsets',
      region.map((_, k) => (k + 1) * perCell),
    ),
    dataArray(
      'UInt8',
      'types',
      region.map(() => CELL_TYPES[dimension][degree]),
    ),
    '</Cells>',
    '<PointData>',
    ...at('nodes'),
    '</PointData>',
    '<CellData>',
    dataArray('Int32', 'region', region),
    ...at('cells'),
    '</CellData>',
    '</Piece>',
    '</UnstructuredGrid>',
    '</VTKFile>',
  ];
  for (const line of lines) {
    if (typeof line === 'string') yield `${line}\n`;
    else yield* line;
  }
}

/** VTK takes only arrays of three components as vectors, and those of six as symmetric tensors. */
function floats(name: string, values: ArrayLike<number>, components: number): Line {
  if (components === 1) return dataArray('Float64', name, values);
  if (components > 3)
    return dataArray('Float64', name, values, ` NumberOfComponents="${components}"`);
  const length = (values.length / components) * 3;
  const padded = (k: number): number =>
    k % 3 < components ? values[Math.floor(k / 3) * components + (k % 3)] : 0;
  return dataArray('Float64', name, { length }, ' NumberOfComponents="3"', padded);
}

function* dataArray(
  type: string,
  name: string,
  values: ArrayLike<number>,
  more = '',
  at = (k: number): number => values[k],
): Generator<string> {
  yield `<DataArray type="${type}" Name="${escapeXml(name)}"${more} format="ascii">`;
  for (let start = 0; start < values.length; start += NUMBERS_A_PIECE) {
    const piece = new Array<number>(Math.min(NUMBERS_A_PIECE, values.length - start));
    for (let k = 0; k < piece.length; k++) piece[k] = at(start + k);
    yield (start > 0 ? ' ' : '') + piece.join(' ');
  }
  yield '</DataArray>\n';
}

/** XML has no way to write control characters and lone surrogates. */
export function escapeXml(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
