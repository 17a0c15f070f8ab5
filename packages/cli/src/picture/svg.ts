// A 2D field as filled contours, with a colour bar.
import { InputError, quote } from '@ritz/errors';
import { escapeXml, nodesPerCell } from '@ritz/field';
import type { FieldAnswer, Point } from '@ritz/model';
import { interpolateViridis } from 'd3-scale-chromatic';
import { formatPoint, normNote } from '../text.ts';
import { Bands, type Corner } from './bands.ts';

type Mesh = NonNullable<FieldAnswer['mesh']> & { cells: number[] };
type Field = FieldAnswer['fields'][string];

const BANDS = 24;
const BANDS_A_LABEL = 6;
// In pixels.
const WIDTH = 900;
const TALLEST = 640;
const MARGIN = 50;
const TOP = 76;

/** The triangles on which a cell is drawn, by its degree. Its corners come first, then its edges' nodes. */
const PIECES = {
  1: [[0, 1, 2]],
  2: [
    [0, 3, 5],
    [3, 1, 4],
    [5, 4, 2],
    [3, 4, 5],
  ],
};

/** Draws the answer's first field that lies on its mesh; of a vector, its length. */
export function fieldToSvg(answer: FieldAnswer, parameters: Point): string {
  const { mesh, name, field } = choose(answer);
  const values = lengths(field);
  const bands = new Bands(...extent(values), BANDS);
  const { points, height } = fit(mesh.points);
  const paths = Array.from({ length: BANDS }, (): string[] => []);
  const perCell = nodesPerCell(mesh);
  for (let cell = 0; cell < mesh.cells.length / perCell; cell++) {
    for (const piece of PIECES[mesh.degree]) {
      const triangle = piece.map((local): Corner => {
        const node = mesh.cells[cell * perCell + local];
        return [...points[node], values[field.location === 'cells' ? cell : node]];
      });
      for (const [band, polygon] of bands.cut(triangle)) {
        if (polygon.length > 2)
          paths[band].push(
            `M${polygon.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join(' ')}Z`,
          );
      }
    }
  }
  const title = (field.components ?? 1) > 1 ? `|${name}|` : name;
  const size = `${WIDTH} ${TOP + height + 80}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${size}" width="${WIDTH}" font-family="sans-serif" font-size="14">`,
    '<rect width="100%" height="100%" fill="white"/>',
    `<text x="${MARGIN}" y="34" font-size="18">${escapeXml(`${title} at ${formatPoint(parameters)}`)}</text>`,
    `<text x="${MARGIN}" y="56" fill="#555">${normNote(field)} (${answer.guarantee})</text>`,
    // The stroke closes the hairline gaps between neighbours.
    ...paths.map((path, band) => {
      const paint = colour(band);
      return `<path fill="${paint}" stroke="${paint}" stroke-width="0.6" stroke-linejoin="round" d="${path.join('')}"/>`;
    }),
    ...colourBar(bands, TOP + height + 24),
    '</svg>\n',
  ].join('\n');
}

function choose({ mesh, fields }: FieldAnswer): { mesh: Mesh; name: string; field: Field } {
  if (mesh?.cells === undefined) {
    throw new InputError('a picture needs a mesh, and a model trained from matrices has none');
  }
  if (mesh.dimension === 3) {
    throw new InputError('a picture is of a 2D field; write this one to a .vtu file, for ParaView');
  }
  const placed = Object.entries(fields).find(([, { location }]) => location);
  if (placed) return { mesh: mesh as Mesh, name: placed[0], field: placed[1] };
  const names = Object.keys(fields).map(quote).join(', ');
  throw new InputError(
    `fields: ${names} cannot be drawn, having no place on the mesh; name another`,
  );
}

function lengths({ values, components = 1 }: Field): number[] {
  if (components === 1) return values;
  return Array.from({ length: values.length / components }, (_, k) =>
    Math.hypot(...values.slice(k * components, (k + 1) * components)),
  );
}

function extent(values: readonly number[]): [least: number, greatest: number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The nodes in pixels: centred, with y upwards and both axes at one scale. */
function fit(coordinates: readonly number[]): { points: [number, number][]; height: number } {
  const [xs, ys] = [0, 1].map((axis) => coordinates.filter((_, k) => k % 2 === axis));
  const [[left, right], [bottom, top]] = [extent(xs), extent(ys)];
  const scale = Math.min((WIDTH - 2 * MARGIN) / (right - left), TALLEST / (top - bottom));
  return {
    points: xs.map((x, k) => [
      WIDTH / 2 + scale * (x - (left + right) / 2),
      TOP + scale * (top - ys[k]),
    ]),
    height: Math.ceil(scale * (top - bottom)),
  };
}

function colour(band: number): string {
  return interpolateViridis(band / (BANDS - 1));
}

function colourBar(bands: Bands, y: number): string[] {
  const width = (WIDTH - 2 * MARGIN) / BANDS;
  const x = (band: number): string => (MARGIN + band * width).toFixed(1);
  // Enough digits to tell the labels apart, where the field varies little about a large value.
  const { least, greatest } = bands;
  const offset = Math.max(-least, greatest) / (greatest - least || Infinity);
  const digits = Math.min(3 + Math.floor(Math.log10(Math.max(offset, 1))), 15);
  const label = (band: number): string =>
    `<text x="${x(band)}" y="${y + 34}" text-anchor="middle">${bands.level(band).toPrecision(digits)}</text>`;
  return [
    ...Array.from(
      { length: BANDS },
      (_, band) =>
        `<rect x="${x(band)}" y="${y}" width="${Math.ceil(width)}" height="14" fill="${colour(band)}"/>`,
    ),
    ...Array.from({ length: BANDS / BANDS_A_LABEL + 1 }, (_, k) => label(k * BANDS_A_LABEL)),
  ];
}
