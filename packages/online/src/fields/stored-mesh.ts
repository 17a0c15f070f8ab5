import { nodesPerCell, type MeshData } from '@ritz/field';
import { allBelow, Doubles, Integers } from '@ritz/model';
import Type from 'typebox';
import { isWellFormed, Sparse } from './stored-operators.ts';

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
  solid: Type.Optional(
    Type.Object({
      kind: Type.Enum(['solid', 'plane-stress', 'plane-strain', 'axisymmetric']),
      frames: Type.Optional(Sparse),
      scales: Type.Array(Type.String()),
      materials: Type.Array(Type.Array(Type.String(), { minItems: 3, maxItems: 3 })),
      expansions: Type.Optional(
        Type.Array(Type.Array(Type.String(), { minItems: 2, maxItems: 2 })),
      ),
      pieces: Integers,
    }),
  ),
});

/** Whether every index and length fits a mesh of this many nodes. */
export function isConsistent(mesh: MeshData, nodes: number): boolean {
  const { dimension, points, cells, maps, pieces, regions, boundaries, flow, solid } = mesh;
  const count = cells.length / nodesPerCell(mesh);
  return (
    pieces.length === nodes &&
    points.length === pieces.length * dimension &&
    count > 0 &&
    Number.isInteger(count) &&
    allBelow(cells, pieces.length) &&
    allBelow(pieces, maps.length) &&
    [flow, solid].every(
      (own) => !own || (own.pieces.length === count && allBelow(own.pieces, maps.length)),
    ) &&
    solidFits(mesh) &&
    maps.every(({ length }) => length === dimension * (dimension + 1)) &&
    regions.every(({ members }) => allBelow(members, count)) &&
    boundaries.every(
      ({ members }) => members.length % dimension === 0 && allBelow(members, pieces.length),
    )
  );
}

/** Of a mesh with a solid. */
export function unknownsPerNode({ dimension, solid }: MeshData): number {
  return dimension + (solid?.expansions ? 1 : 0);
}

function solidFits(mesh: MeshData): boolean {
  const { dimension, pieces, maps, flow, solid } = mesh;
  if (solid === undefined) return true;
  const { kind, frames, scales, materials, expansions = materials } = solid;
  const size = pieces.length * unknownsPerNode(mesh);
  return (
    flow === undefined &&
    (kind === 'solid') === (dimension === 3) &&
    scales.length === dimension &&
    materials.length === maps.length &&
    expansions.length === maps.length &&
    (!frames || (isWellFormed(frames) && frames.rows === size && frames.columns === size))
  );
}

/** The maps' entries, and then those of the flow or the solid. */
export function meshExpressions({ maps, flow, solid }: MeshData): string[] {
  if (solid)
    return [
      ...maps.flat(),
      ...solid.scales,
      ...[...solid.materials, ...(solid.expansions ?? [])].flat(),
    ];
  return [...maps.flat(), ...(flow ? [flow.density, flow.speed, flow.pressure] : [])];
}
