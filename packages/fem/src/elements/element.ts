/** A Lagrange element on triangles and tetrahedra, in barycentric coordinates λ. */
export interface Element {
  readonly degree: 1 | 2;
  /** Each node is midway between two of the cell's corners, which may be the same. In VTK's order. */
  nodes(dimension: number): readonly (readonly [number, number])[];
  /** The basis function of the node between corners a and b. */
  value(a: number, b: number, lambda: readonly number[]): number;
  /** Its derivative with respect to λ_k. */
  slope(a: number, b: number, lambda: readonly number[], k: number): number;
}
