import type { FieldPath } from '@ritz/errors';
import type { Expression } from '@ritz/expression';

export type DrawnPoint = readonly [Expression, Expression];

export interface Arc {
  readonly centre: DrawnPoint;
  /** The half axes, if it is part of an ellipse, and the angle of the first. */
  readonly axes?: DrawnPoint;
  readonly angle: Expression;
  /** Without it, the shorter way. */
  readonly turn?: 'anticlockwise' | 'clockwise';
}

/** An edge from where the last one ended. A curve's own variable comes after the parameters. */
export type Stroke = { readonly path: FieldPath; readonly boundaries: readonly string[] } & (
  | { readonly to: DrawnPoint; readonly arc?: Arc }
  | { readonly curve: DrawnPoint; readonly range: readonly [Expression, Expression] }
);

/** A path, which a straight edge closes if need be. One without a start begins with a curve. */
export interface Loop {
  readonly path: FieldPath;
  readonly start?: DrawnPoint;
  readonly strokes: readonly Stroke[];
  /** It is a rectangle whose names assume that it starts at the bottom left. */
  readonly namedSides?: boolean;
}

/** Its maps are keyed by the names of drawn regions. */
export interface Layer {
  readonly thickness: Expression;
  /** The regions that the layer holds, and their names in the solid. */
  readonly regions: ReadonlyMap<string, string>;
  readonly bottom: ReadonlyMap<string, readonly string[]>;
  readonly top: ReadonlyMap<string, readonly string[]>;
  readonly cells?: number;
}

export interface Drawing {
  /** A region's first loop is its outline, and the others are its holes. */
  readonly regions: readonly { readonly name: string; readonly loops: readonly Loop[] }[];
  readonly points: ReadonlyMap<string, DrawnPoint>;
  readonly guides: readonly DrawnPoint[];
  readonly layers?: readonly Layer[];
}

/** docs/reference/geometry.md describes these, as keys of `mesh`. */
export interface Sizing {
  readonly size?: number;
  readonly sizes?: Readonly<Record<string, number>>;
  readonly grading?: number;
  readonly growth?: number;
  readonly curveAngle?: number;
  readonly curveTolerance?: number;
}
