// The nodes of the space's first component on a part of the mesh.
import type { Domain } from '../forms/domain.ts';
import type { Patch } from '../forms/patch.ts';

export function sidesOf({ shape }: Domain, { cells, support }: Patch): number[] {
  if (support.kind !== 'facets') return [];
  return cells.map((cell, k) => cell * (shape.mesh.dimension + 1) + support.corners[k]);
}

export function nodesOfSide({ space, shape }: Domain, side: number): number[] {
  const { dimension } = shape.mesh;
  const { element, perCell, ofCells } = space.components[0];
  const [cell, corner] = [Math.floor(side / (dimension + 1)), side % (dimension + 1)];
  return element
    .nodes(dimension)
    .flatMap((ends, i) => (ends.includes(corner) ? [] : ofCells[cell * perCell + i]));
}

export function nodesOf(domain: Domain, patches: readonly Patch[]): Set<number> {
  const { perCell, ofCells } = domain.space.components[0];
  return new Set(
    patches.flatMap((patch) =>
      patch.support.kind === 'facets'
        ? sidesOf(domain, patch).flatMap((side) => nodesOfSide(domain, side))
        : patch.cells.flatMap((cell) => [
            ...ofCells.subarray(cell * perCell, (cell + 1) * perCell),
          ]),
    ),
  );
}
