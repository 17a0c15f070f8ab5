import type { Vector } from './surface.ts';

/** Coloured triangles. */
export interface Fill {
  /** Three coordinates for each corner. */
  readonly points: ArrayLike<number>;
  /** Without it, each three corners in turn are a triangle. */
  readonly triangles?: Uint32Array;
  /** For each corner, its place from the palette's first colour, 0, to its last, 1. */
  readonly shades: ArrayLike<number>;
  /** As `#rrggbb`. */
  readonly palette: readonly string[];
  /** How many bands the contour lines make. */
  readonly bands?: number;
}

/** All that a viewport draws. */
export interface Picture {
  readonly surface: Fill;
  /** It lies on the surface, and hides it. */
  readonly overlay?: Fill;
  readonly points: Float64Array;
  /** Pairs of `points`, drawn strong and faint. */
  readonly outline: Uint32Array;
  readonly edges?: Uint32Array;
  /** Where the points of a deformed shape are at rest. Its outline is drawn there too. */
  readonly rest?: Float64Array;
}

export interface Box {
  readonly min: Vector;
  readonly max: Vector;
}

/** The smallest box that holds the points, and `box`. */
export function boxAround(points: ArrayLike<number>, box?: Box): Box {
  const min: Vector = box ? [...box.min] : [Infinity, Infinity, Infinity];
  const max: Vector = box ? [...box.max] : [-Infinity, -Infinity, -Infinity];
  for (let k = 0; k < points.length; k++) {
    min[k % 3] = Math.min(min[k % 3], points[k]);
    max[k % 3] = Math.max(max[k % 3], points[k]);
  }
  return { min, max };
}

/** Likewise for a picture. One that `swings` goes as far to the other side of its rest. */
export function boxAroundPicture({ points, rest }: Picture, swings: boolean, box: Box): Box {
  const other = rest && (swings ? rest.map((middle, k) => 2 * middle - points[k]) : rest);
  return boxAround(points, boxAround(other ?? [], box));
}

export function diagonal({ min, max }: Box): number {
  return Math.hypot(...max.map((high, d) => high - min[d]));
}
