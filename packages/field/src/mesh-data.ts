/** What a model keeps of its shape, to show a solution on it. Expressions are of the parameters. */
export interface MeshData {
  readonly dimension: 2 | 3;
  /** Of the cells: those of degree 2 have a node in the middle of each edge. */
  readonly degree: 1 | 2;
  /** The mesh's own coordinates of each node. Node k holds unknown k. */
  readonly points: Float64Array;
  /** The nodes of each cell, in VTK's order. */
  readonly cells: Int32Array;
  /** Each piece's map by rows, with the shift at the end of each row. */
  readonly maps: string[][];
  /** For each node, the index of a map that carries it. */
  readonly pieces: Int32Array;
  /** The cells of each. */
  readonly regions: Group[];
  /** The corners of each one's facets. */
  readonly boundaries: Group[];
  /** Makes the solution a velocity potential: the constants of Bernoulli's equation. */
  readonly flow?: {
    readonly density: string;
    readonly speed: string;
    readonly pressure: string;
    /** For each cell, the index of its map. */
    readonly pieces: Int32Array;
  };
  readonly solid?: SolidData;
}

/** Makes the solution a displacement, with a value at each node for one axis after another. */
export interface SolidData {
  readonly kind: 'solid' | 'plane-stress' | 'plane-strain' | 'axisymmetric';
  /** A square matrix in compressed rows, which gives those values from the unknowns if they differ. */
  readonly frames?: {
    readonly rows: number;
    readonly columns: number;
    readonly rowStart: Int32Array;
    readonly column: Int32Array;
    readonly values: Float64Array;
  };
  /** The displacement along each axis is its value times this. Round an axis, ux is also times x. */
  readonly scales: string[];
  /** For each map, Lamé's λ and μ and the thickness. In plane stress λ is that of the plane. */
  readonly materials: string[][];
  /** For each map, the expansion and the temperature free of stress. The nodes' temperatures then follow the values. */
  readonly expansions?: string[][];
  /** For each cell, the index of its map. */
  readonly pieces: Int32Array;
}

export type Cells = Pick<MeshData, 'dimension' | 'degree' | 'cells'>;

export interface Group {
  readonly name: string;
  readonly members: Int32Array;
}

/** The pairs of corners that a cell's further nodes lie between. A triangle has the first three. */
export const EDGES = [
  [0, 1],
  [1, 2],
  [0, 2],
  [0, 3],
  [1, 3],
  [2, 3],
] as const;

export function nodesPerCell({
  dimension,
  degree,
}: Pick<MeshData, 'dimension' | 'degree'>): number {
  return degree === 1 ? dimension + 1 : ((dimension + 1) * (dimension + 2)) / 2;
}

/** The nodes' physical coordinates, given the values of all the maps' entries. */
export function movePoints(
  { dimension, points, pieces }: Pick<MeshData, 'dimension' | 'points' | 'pieces'>,
  entries: ArrayLike<number>,
): Float64Array {
  const moved = new Float64Array(points.length);
  for (let node = 0, k = 0; node < pieces.length; node++) {
    let entry = pieces[node] * dimension * (dimension + 1);
    for (let i = 0; i < dimension; i++) {
      let sum = 0;
      for (let j = 0; j < dimension; j++) sum += entries[entry++] * points[node * dimension + j];
      moved[k++] = sum + entries[entry++];
    }
  }
  return moved;
}
