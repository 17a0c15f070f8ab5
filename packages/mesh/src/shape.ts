import type { Expression } from '@ritz/expression';

/** Straight triangles or tetrahedra. Every point is in a cell, and every cell has positive volume. */
export interface Mesh {
  readonly dimension: 2 | 3;
  /** `dimension` coordinates for each point. */
  readonly points: Float64Array;
  /** `dimension + 1` points for each cell. */
  readonly cells: Int32Array;
  /** The cells of each named region. Regions may overlap, and need not cover the mesh. */
  readonly regions: ReadonlyMap<string, Int32Array>;
  /** `dimension` points for each facet of a named boundary, which may lie between two cells. */
  readonly boundaries: ReadonlyMap<string, Int32Array>;
  /** Other names of regions and of boundaries, such as the numbers of a Gmsh file's groups. */
  readonly aliases?: Readonly<Record<'regions' | 'boundaries', ReadonlyMap<string, string>>>;
  /** A mesh file's groups that are neither, each with the reason, which follows its name in a refusal. */
  readonly unusable?: ReadonlyMap<string, string>;
}

/** x = linear(μ) x̂ + shift(μ), from the mesh's coordinates to the physical ones. */
export interface AffineMap {
  /** By rows. Its determinant is positive on the whole parameter box. */
  readonly linear: readonly (readonly Expression[])[];
  readonly shift: readonly Expression[];
}

/** A domain for every parameter point: one mesh, in pieces whose maps agree where they meet. */
export interface Shape {
  readonly mesh: Mesh;
  readonly maps: readonly AffineMap[];
  /** For each cell, the index of its map. */
  readonly pieces: Int32Array;
  /** What the user should know: cells that were split, or how far a mapped curve strays. */
  readonly warnings: readonly string[];
  /** The curves that a drawn mesh follows, for refinement to follow them further. */
  readonly curves?: readonly MeshedCurve[];
}

/** A curve in the x-y plane of the mesh, and the mesh's nodes along it. */
export interface MeshedCurve {
  readonly position: (t: number) => readonly [number, number];
  readonly nodes: readonly CurveNode[];
}

export interface CurveNode {
  readonly t: number;
  readonly at: readonly [number, number];
  /** Whether refinement added it. */
  readonly added?: boolean;
}
