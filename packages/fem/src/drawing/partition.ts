import type { FieldPath } from '@ritz/input';
import type { XY } from '../mesh/plane.ts';
import type { Curve } from './curve.ts';
import { isDiagonal, sameLinearPart, stretchOf, type PieceMap } from './piece-map.ts';

/** What lies on one side of a border. */
export interface Side {
  readonly region: number;
  readonly map: number;
}

export interface Border {
  readonly from: number;
  readonly to: number;
  readonly curve?: Curve;
  readonly boundaries: readonly string[];
  readonly left?: Side;
  readonly right?: Side;
}

/** The drawing at the box's centre, cut into pieces that each move by one affine map. */
export interface Partition {
  /** The layout's vertices come first. */
  readonly points: readonly XY[];
  readonly borders: readonly Border[];
  readonly maps: readonly PieceMap[];
  /** The curves that the maps do not follow exactly. */
  readonly strays: readonly Stray[];
}

export interface Stray {
  readonly path: FieldPath;
  readonly gap: number;
  readonly sample: number;
  readonly tolerance: number;
}

/**
 * Lower is better, and infinite is a fold. Distortion loosens the error bounds, which a few more
 * basis functions make up for, and every term costs time both in training and in each answer.
 */
export function costOf(maps: readonly PieceMap[]): number {
  const distinct = maps.filter((map, k) => maps.findIndex((m) => sameLinearPart(m, map)) === k);
  const terms = distinct.reduce((sum, map) => sum + (isDiagonal(map) ? 2 : 3), 0);
  return terms * Math.max(...distinct.map((map) => stretchOf(map).distortion));
}
