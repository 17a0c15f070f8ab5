/** Values on a mesh, with a bound of their distance from the full finite element solution's. */
export interface Field {
  /** A value on a cell is the mean over it. */
  readonly location: 'nodes' | 'cells';
  /** The number of values at each node or cell. */
  readonly components: number;
  readonly values: ArrayLike<number>;
  /** For each node or cell, a bound of the error of its value, or of the length of a vector's error. */
  readonly bounds?: ArrayLike<number>;
  readonly norm: number;
  readonly normBound: number;
}
