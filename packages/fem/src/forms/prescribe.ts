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
  const taken = new Set<number>();
  const parts = prescriptions
    .toReversed()
    .flatMap(({ sides, component, value }) =>
      domain
        .facetPatches(sides)
        .flatMap((patch) => atNodes(domain, patch, component, value, taken)),
    );
  return {
    unknowns: new Int32Array(domain.space.size).map((_, i) => i).filter((i) => taken.has(i)),
    values: vectorTerms(domain, parts, ['physics', 'boundaries']),
  };
}

/** A function's values at all the nodes of a space with one component. */
export function interpolate(domain: Domain, value: Datum): VectorTerm[] {
  const taken = new Set<number>();
  const parts = domain.cellPatches().flatMap((patch) => atNodes(domain, patch, 0, value, taken));
  return vectorTerms(domain, parts, value.path);
}

/** The values at a patch's nodes that are not `taken` yet, which they then are. */
function atNodes(
  domain: Domain,
  patch: Patch,
  component: number,
  value: Datum,
  taken: Set<number>,
): Entries[] {
  const { algebra } = domain;
  const nodes = nodesOf(domain, patch, component).filter(
    ({ unknown }) => !taken.has(unknown) && taken.add(unknown),
  );
  const places = Int32Array.from(nodes, ({ unknown }) => unknown);
  return separate(algebra, patch.data(value)).map(({ coefficient, weight }) => {
    const expression = algebra.toExpression(weight);
    const values = Float64Array.from(nodes, ({ at }) => weightAt(expression, at, value.path));
    return { coefficient, places, values };
  });
}

function nodesOf(
  { space, shape, geometry }: Domain,
  { cells, support }: Patch,
  component: number,
): { unknown: number; at: Float64Array }[] {
  const { dimension } = shape.mesh;
  const { element, perCell, ofCells, points, offset } = space.components[component];
  const local = element.nodes(dimension);
  return cells.flatMap((cell, k) => {
    const corner = support.kind === 'facets' ? support.corners[k] : -1;
    const normal = corner < 0 ? [] : geometry.moveTo(cell).facet(corner).normal;
    return local.flatMap((ends, i) => {
      if (ends.includes(corner)) return [];
      const node = ofCells[cell * perCell + i];
      const at = Float64Array.of(0, 0, 0, ...normal);
      at.set(points.subarray(node * dimension, (node + 1) * dimension));
      return { unknown: offset + node, at };
    });
  });
}
