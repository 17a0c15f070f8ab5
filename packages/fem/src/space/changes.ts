// How much a solution changes in each cell when every edge of the mesh is halved.
import type { Space } from './space.ts';

/** A function, by its unknowns in a space. */
export interface InSpace {
  readonly space: Space;
  readonly values: ArrayLike<number>;
}

/**
 * For each coarse cell, about the energy of `fine` less `coarse` there; or of `fine` alone, without
 * `coarse.values`. `fine` is on the mesh that `refineShape` gives, and `stiffness` is the diagonal of its
 * operator. A difference's linear part does not count: it comes from errors elsewhere, as when a soft
 * corner lets a whole arm turn.
 */
export function cellEnergies(
  dimension: number,
  coarse: Partial<InSpace> & Pick<InSpace, 'space'>,
  fine: InSpace,
  stiffness: ArrayLike<number>,
): Float64Array {
  const [first] = coarse.space.components;
  const energies = new Float64Array(first.ofCells.length / first.perCell);
  const corners = Array.from({ length: dimension + 1 }, (_, i) => i);
  const { values } = coarse;
  coarse.space.components.forEach(({ element, perCell, ofCells, offset }, c) => {
    const finer = fine.space.components[c];
    const nodes = element.nodes(dimension);
    const lambdas = childrensNodes(corners, nodes);
    const bases = lambdas.map((lambda) => nodes.map(([a, b]) => element.value(a, b, lambda)));
    const removed = values ? lambdas : lambdas.map((lambda) => lambda.map(() => 1 / lambda.length));
    const change = new Float64Array(bases.length);
    for (let cell = 0; cell < energies.length; cell++) {
      let weight = 0;
      for (let site = 0; site < bases.length; site++) {
        const unknown = finer.offset + finer.ofCells[(cell << dimension) * perCell + site];
        change[site] = fine.values[unknown];
        for (let k = 0; values && k < perCell; k++)
          change[site] -= bases[site][k] * values[offset + ofCells[cell * perCell + k]];
        weight += Math.abs(stiffness[unknown]) / bases.length;
      }
      for (let site = 0; site < bases.length; site++) {
        let rest = change[site];
        for (const k of corners) rest -= removed[site][k] * change[k * perCell + k];
        energies[cell] += weight * rest * rest;
      }
    }
  });
  return energies;
}

/** A function on the mesh that `refineShape` gives. It is the same one, but where that follows a curve. */
export function onFinerMesh(dimension: number, coarse: InSpace, fine: Space): Float64Array {
  const result = new Float64Array(fine.size);
  const corners = Array.from({ length: dimension + 1 }, (_, i) => i);
  coarse.space.components.forEach(({ element, perCell, ofCells, offset }, c) => {
    const finer = fine.components[c];
    const nodes = element.nodes(dimension);
    // The only node that no child at a corner has is the centre of a tetrahedron.
    const [centre, ...bases] = [corners.map(() => 0.25), ...childrensNodes(corners, nodes)].map(
      (lambda) => nodes.map(([a, b]) => element.value(a, b, lambda)),
    );
    for (let cell = 0; cell < ofCells.length / perCell; cell++) {
      for (let site = (perCell << dimension) - 1; site >= 0; site--) {
        const basis = bases[site] ?? centre;
        let sum = 0;
        for (let k = 0; k < perCell; k++)
          sum += basis[k] * coarse.values[offset + ofCells[cell * perCell + k]];
        result[finer.offset + finer.ofCells[(cell << dimension) * perCell + site]] = sum;
      }
    }
  });
  return result;
}

/** Where the nodes of a cell's children at its corners are in it. */
function childrensNodes(corners: number[], nodes: readonly (readonly number[])[]): number[][] {
  return corners.flatMap((i) =>
    nodes.map(([p, q]) =>
      corners.map((k) => (2 * Number(k === i) + Number(k === p) + Number(k === q)) / 4),
    ),
  );
}
