import { CellSlopes, type CellMaps } from './cell-slopes.ts';
import { nodesPerCell, type Cells } from './mesh-data.ts';

/** A function's gradient, cell by cell. */
export interface CellGradients {
  readonly volumes: Float64Array;
  /** The mean of the gradient: `dimension` values for each cell. */
  readonly means: Float64Array;
  /** The mean of its squared length. */
  readonly meanSquares: Float64Array;
}

/** Exact, for the function with these values at the nodes, which are at `points` before any `maps`. */
export function cellGradients(
  mesh: Cells,
  points: Float64Array,
  values: Float64Array,
  maps?: CellMaps,
): CellGradients {
  const { dimension } = mesh;
  const [corners, count] = [dimension + 1, mesh.cells.length / nodesPerCell(mesh)];
  const [volumes, meanSquares] = [new Float64Array(count), new Float64Array(count)];
  const means = new Float64Array(count * dimension);
  const slopes = new CellSlopes(mesh, points, maps);
  for (let cell = 0; cell < count; cell++) {
    slopes.moveTo(cell);
    volumes[cell] = slopes.volume;
    // The gradient is linear, so its values at the corners give both means.
    let [sumX, sumY, sumZ, squares] = [0, 0, 0, 0];
    for (let corner = 0; corner < corners; corner++) {
      const g = slopes.at(corner, values);
      sumX += g[0];
      sumY += g[1];
      sumZ += g[2];
      squares += g[0] * g[0] + g[1] * g[1] + g[2] * g[2];
    }
    means[cell * dimension] = sumX / corners;
    means[cell * dimension + 1] = sumY / corners;
    if (dimension === 3) means[cell * dimension + 2] = sumZ / corners;
    meanSquares[cell] = (squares + sumX ** 2 + sumY ** 2 + sumZ ** 2) / (corners * (corners + 1));
  }
  return { volumes, means, meanSquares };
}
