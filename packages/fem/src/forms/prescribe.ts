import { separate } from '../algebra/separate.ts';
import { vectorTerms, type Entries, type VectorTerm } from './assemble.ts';
import type { Datum } from './datum.ts';
import type { Domain } from './domain.ts';
import { weightAt } from './integrate.ts';
import type { Patch } from './patch.ts';

/** A Dirichlet condition on one component. */
export interface Prescription {
  readonly sides: readonly number[];
  readonly component: number;
  readonly value: Datum;
}

/** Interpolates the values at the nodes. Where two conditions meet, the later one holds. */
export function prescribe(
  domain: Domain,
  prescriptions: readonly Prescription[],
): { unknowns: Int32Array; values: VectorTerm[] } {
  const { algebra, space } = domain;
  const taken = new Set<number>();
  const parts = prescriptions.toReversed().flatMap(({ sides, component, value }) =>
    domain.facetPatches(sides).flatMap((patch) => {
      const nodes = nodesOf(domain, patch, component).filter(
        ({ unknown }) => !taken.has(unknown) && taken.add(unknown),
      );
      const places = Int32Array.from(nodes, ({ unknown }) => unknown);
      return separate(algebra, patch.data(value)).map(({ coefficient, weight }): Entries => {
        const expression = algebra.toExpression(weight);
        const values = Float64Array.from(nodes, ({ at }) => weightAt(expression, at, value.path));
        return { coefficient, places, values };
      });
    }),
  );
  return {
    unknowns: new Int32Array(space.size).map((_, i) => i).filter((i) => taken.has(i)),
    values: vectorTerms(domain, parts, ['physics', 'boundaries']),
  };
}

function nodesOf(
  { space, shape, geometry }: Domain,
  { cells, support }: Patch,
  component: number,
): { unknown: number; at: Float64Array }[] {
  if (support.kind !== 'facets') return [];
  const { dimension } = shape.mesh;
  const { element, perCell, ofCells, points, offset } = space.components[component];
  const local = element.nodes(dimension);
  return cells.flatMap((cell, k) => {
    const corner = support.corners[k];
    const { normal } = geometry.moveTo(cell).facet(corner);
    return local.flatMap((ends, i) => {
      if (ends.includes(corner)) return [];
      const node = ofCells[cell * perCell + i];
      const at = Float64Array.of(0, 0, 0, ...normal);
      at.set(points.subarray(node * dimension, (node + 1) * dimension));
      return { unknown: offset + node, at };
    });
  });
}
