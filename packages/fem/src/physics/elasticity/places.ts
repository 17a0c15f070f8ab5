// Points in space, for a plane shape too.
import { evaluate } from '@ritz/expression';
import type { Domain } from '../../forms/domain.ts';

export const SPACE = [0, 1, 2];

/** Three coordinates of a cell's corner, at the box's centre. */
export function placeOf({ shape, algebra }: Domain, cell: number, corner: number): number[] {
  const { dimension, cells, points } = shape.mesh;
  const { linear, shift } = shape.maps[shape.pieces[cell]];
  const first = cells[cell * (dimension + 1) + corner] * dimension;
  const at = (entry: (typeof shift)[number]): number => evaluate(entry, algebra.samples[0]);
  return SPACE.map((i) =>
    i < dimension ? linear[i].reduce((x, a, j) => x + at(a) * points[first + j], at(shift[i])) : 0,
  );
}
