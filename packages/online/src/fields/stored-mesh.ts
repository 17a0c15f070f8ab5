import { nodesPerCell, type MeshData } from '@ritz/field';
import { Doubles, Integers } from '@ritz/model';
import Type from 'typebox';

const Groups = Type.Array(Type.Object({ name: Type.String(), members: Integers }));

/** A `MeshData` in a model file. */
export const StoredMesh = Type.Object({
  dimension: Type.Enum([2, 3]),
  degree: Type.Enum([1, 2]),
  points: Doubles,
  cells: Integers,
  maps: Type.Array(Type.Array(Type.String())),
  pieces: Integers,
  regions: Groups,
  boundaries: Groups,
  flow: Type.Optional(
    Type.Object({
      density: Type.String(),
      speed: Type.String(),
      pressure: Type.String(),
      pieces: Integers,
    }),
  ),
});

/** Whether every index and length fits a mesh of this many nodes. */
export function isConsistent(mesh: MeshData, nodes: number): boolean {
  const { dimension, points, cells, maps, pieces, regions, boundaries, flow } = mesh;
  const count = cells.length / nodesPerCell(mesh);
  const below = (indices: Int32Array, limit: number): boolean =>
    indices.every((index) => index >= 0 && index < limit);
  return (
    pieces.length === nodes &&
    points.length === pieces.length * dimension &&
    count > 0 &&
    Number.isInteger(count) &&
    below(cells, pieces.length) &&
    below(pieces, maps.length) &&
    (flow === undefined || (flow.pieces.length === count && below(flow.pieces, maps.length))) &&
    maps.every(({ length }) => length === dimension * (dimension + 1)) &&
    regions.every(({ members }) => below(members, count)) &&
    boundaries.every(
      ({ members }) => members.length % dimension === 0 && below(members, pieces.length),
    )
  );
}

/** The maps' entries, and then those of the flow. */
export function meshExpressions({ maps, flow }: MeshData): string[] {
  return [...maps.flat(), ...(flow ? [flow.density, flow.speed, flow.pressure] : [])];
}
