// A structure's displacement and its gradient, from the unknowns.
import { CellSlopes } from './cell-slopes.ts';
import { movePoints, nodesPerCell, type MeshData, type SolidData } from './mesh-data.ts';

export class Deformation {
  readonly solid: SolidData;
  /** `dimension` values for each node. */
  readonly displacement: Float64Array;
  /** Of each node. It is empty unless the solid expands. */
  readonly temperature: Float64Array;
  /** After `moveTo`: the cell's expansion, and the temperature at which it is free of stress. */
  expansion: Float64Array;
  /** After `moveTo`: the cell's solid, as λ, μ and the thickness. */
  material: Float64Array;
  readonly slopes: CellSlopes;
  /** Of each node, round an axis. */
  readonly radii?: Float64Array;
  /** The function in the space that goes with each axis, times its scale. */
  private readonly components: Float64Array[];
  private readonly materials: Float64Array;
  private readonly expansions: Float64Array;
  private readonly gradient = new Float64Array(9);
  private first = 0;

  /** `entries` are the values of the maps' entries, then of the scales, the materials and the expansions. */
  constructor(
    readonly mesh: MeshData,
    entries: Float64Array,
    unknowns: Float64Array,
  ) {
    const { dimension, maps } = mesh;
    const { kind, frames, pieces } = (this.solid = mesh.solid!);
    const nodes = mesh.pieces.length;
    const scales = entries.subarray(maps.length * dimension * (dimension + 1));
    this.material = this.materials = scales.subarray(dimension);
    this.expansion = this.expansions = this.materials.subarray(3 * maps.length);
    this.temperature = unknowns.subarray(dimension * nodes);
    const values = frames
      ? unknowns.map((_, i) => {
          let sum = 0;
          for (let k = frames.rowStart[i]; k < frames.rowStart[i + 1]; k++)
            sum += frames.values[k] * unknowns[frames.column[k]];
          return sum;
        })
      : unknowns;
    this.components = Array.from({ length: dimension }, (_, i) =>
      values.subarray(i * nodes, (i + 1) * nodes).map((value) => scales[i] * value),
    );
    if (kind === 'axisymmetric')
      this.radii = movePoints(mesh, entries).filter((_, k) => k % 2 === 0);
    this.displacement = values.subarray(0, dimension * nodes).map((_, k) => {
      const [node, i] = [Math.floor(k / dimension), k % dimension];
      return this.components[i][node] * (i === 0 && this.radii ? this.radii[node] : 1);
    });
    this.slopes = new CellSlopes(mesh, mesh.points, { entries, pieces });
  }

  moveTo(cell: number): void {
    this.first = cell * nodesPerCell(this.mesh);
    this.material = this.materials.subarray(3 * this.solid.pieces[cell]);
    this.expansion = this.expansions.subarray(2 * this.solid.pieces[cell]);
    this.slopes.moveTo(cell);
  }

  /** ∂u_i/∂x_j at the cell's corner k is entry 3 i + j. Round an axis, the last is the hoop strain. */
  gradientAt(k: number): Float64Array {
    const { mesh, slopes, components, gradient, radii } = this;
    for (let i = 0; i < mesh.dimension; i++) gradient.set(slopes.at(k, components[i]), 3 * i);
    if (radii) {
      const node = mesh.cells[this.first + k];
      gradient[8] = components[0][node];
      gradient[0] = gradient[8] + radii[node] * gradient[0];
      gradient[1] *= radii[node];
    }
    return gradient;
  }
}
