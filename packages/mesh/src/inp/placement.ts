// Where *INSTANCE and *SYSTEM put the nodes that they govern.
import { cross, dot } from '../vectors.ts';
import type { Card, Row } from './cards.ts';

type Vector = readonly number[];
export type Placement = (point: Vector) => Vector;

const plus = (a: Vector, b: Vector, factor = 1): Vector => a.map((x, i) => x + factor * b[i]);

export const pointIn = (row: Row, first: number): Vector =>
  [0, 1, 2].map((axis) => row.real(first + axis, 'a coordinate'));

/** A translation, and then a turn about the line through two points, in degrees. */
export function instancePlacement(card: Card): Placement {
  const [first, second] = card.rows();
  if (!first) return (point) => point;
  if (first.fields.length > 3)
    first.fail('the first line of an instance is its translation, x, y, z');
  const shift = pointIn(first, 0);
  const angle = second ? (second.real(6, 'an angle') * Math.PI) / 180 : 0;
  if (angle === 0) return (point) => plus(point, shift);
  const origin = pointIn(second, 0);
  const axis = unit(plus(pointIn(second, 3), origin, -1), second);
  return (point) => {
    const arm = plus(plus(point, shift), origin, -1);
    const foot = plus(origin, axis, dot(axis, arm));
    const across = cross(axis, arm);
    return plus(plus(foot, cross(across, axis), Math.cos(angle)), across, Math.sin(angle));
  };
}

/** Local axes: an origin, a point on the x axis, and one in the x-y plane. No data means the global ones. */
export function systemPlacement(card: Card): Placement {
  const [first, second] = card.rows();
  if (!first) return (point) => point;
  const origin = pointIn(first, 0);
  if (first.fields.length <= 3) return (point) => plus(point, origin);
  const along = plus(pointIn(first, 3), origin, -1);
  const z = second ? unit(cross(along, plus(pointIn(second, 0), origin, -1)), second) : [0, 0, 1];
  const y = unit(cross(z, along), first);
  const axes = [cross(y, z), y, z];
  return (point) => axes.reduce((sum, axis, i) => plus(sum, axis, point[i]), origin);
}

function unit(vector: Vector, row: Row): Vector {
  const length = Math.hypot(...vector);
  return length > 0 ? vector.map((x) => x / length) : row.fail('these points give no direction');
}
