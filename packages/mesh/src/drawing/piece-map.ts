import { constant, type Expression } from '@ritz/expression';
import { orientation, type XY } from '../plane.ts';
import type { AffineMap } from '../shape.ts';
import { formToExpression } from '../linear-form.ts';
import { coincide, combine, difference, place, type Moving } from './motion.ts';

/** An affine map of the plane that is the identity at the box's centre. */
export interface PieceMap {
  readonly columns: readonly [Moving, Moving];
  readonly shift: Moving;
}

/** Entries of maps that differ by less than this are the same, but for rounding. */
const SAME = 1e-11;

/** The map that carries three points along. */
export function mapThrough(a: Moving, b: Moving, c: Moving): PieceMap {
  const [u, v] = [difference(b, a), difference(c, a)];
  const area = orientation(place(a), place(b), place(c));
  return mapAbout(a, [
    combine([v.at[1] / area, u], [-u.at[1] / area, v]),
    combine([-v.at[0] / area, u], [u.at[0] / area, v]),
  ]);
}

/** The map with these columns that carries one point along. */
export function mapAbout(point: Moving, columns: PieceMap['columns']): PieceMap {
  const shift = combine([1, point], [-point.at[0], columns[0]], [-point.at[1], columns[1]]);
  return { columns, shift };
}

export function carry({ columns, shift }: PieceMap, [x, y]: XY): Moving {
  return combine([1, shift], [x, columns[0]], [y, columns[1]]);
}

/** The index of `map` in `maps`, to which it is added if it is new. */
export function shareMap(maps: PieceMap[], map: PieceMap, extent: number): number {
  const index = maps.findIndex(
    (other) =>
      other.columns.every((column, j) => coincide(column, map.columns[j], SAME)) &&
      coincide(other.shift, map.shift, SAME * extent),
  );
  return index < 0 ? maps.push(map) - 1 : index;
}

/** Entries that never change become exactly those of the identity. */
export function toAffineMap({ columns, shift }: PieceMap, extent: number): AffineMap {
  const entry = ({ at, forms }: Moving, i: number, rest: number, scale: number): Expression =>
    at.every((value, k) => k % 2 !== i || Math.abs(value - rest) <= SAME * scale)
      ? constant(rest)
      : formToExpression(forms[i]);
  return {
    linear: [0, 1].map((i) => columns.map((column, j) => entry(column, i, Number(i === j), 1))),
    shift: [0, 1].map((i) => entry(shift, i, 0, extent)),
  };
}
