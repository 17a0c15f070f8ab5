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
    // The sites are the nodes of the children at the corners.
    const lambdas = corners.flatMap((i) =>
      nodes.map(([p, q]) =>
        corners.map((k) => (2 * Number(k === i) + Number(k === p) + Number(k === q)) / 4),
      ),
    );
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
