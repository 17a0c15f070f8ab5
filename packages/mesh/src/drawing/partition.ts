import type { FieldPath } from '@ritz/errors';
import type { XY } from '../plane.ts';
import type { Curve } from './curve.ts';
import type { PieceMap } from './piece-map.ts';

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
