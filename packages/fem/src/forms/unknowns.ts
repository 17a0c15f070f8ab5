import type { Jet } from '../algebra/algebra.ts';
import { nodesAcross } from '../space/cut.ts';
import type { Domain } from './domain.ts';
import type { Patch } from './patch.ts';

/**
 * The unknowns that a jet takes in each of a patch's cells. A jump takes the cell's own, and then
 * each one's partner across the facet, which is itself where there is no jump.
 */
export function unknownsOf(domain: Domain, { cells, support }: Patch, jet: Jet): Int32Array {
  const { mesh } = domain.shape;
  const { element, perCell, ofCells, offset } = domain.space.components[jet.component];
  const width = jet.jump ? 2 * perCell : perCell;
  const unknowns = new Int32Array(cells.length * width).map(
    (_, at) => offset + ofCells[cells[Math.floor(at / width)] * perCell + (at % perCell)],
  );
  if (!jet.jump || support.kind !== 'facets') return unknowns;
  cells.forEach((cell, k) => {
    const side = cell * (mesh.dimension + 1) + support.corners[k];
    const twin = domain.sides.twins[side];
    const start = Math.floor(twin / (mesh.dimension + 1)) * perCell;
    for (const [i, j] of nodesAcross(mesh, element, side, twin))
      unknowns[k * width + perCell + i] = offset + ofCells[start + j];
  });
  return unknowns;
}

/** A table of a cell's basis, as one of the jump whose `unknowns` there are given. */
export function jumpTable(table: Float64Array, unknowns: Int32Array): Float64Array {
  const nodes = unknowns.length / 2;
  return new Float64Array(2 * table.length).map((_, at) => {
    const i = at % nodes;
    if (unknowns[i] === unknowns[nodes + i]) return 0;
    const value = table[Math.floor(at / unknowns.length) * nodes + i];
    return at % unknowns.length < nodes ? value : -value;
  });
}

export function keyOf({ component, jump }: Jet): string {
  return jump ? `${component} jump` : `${component}`;
}
