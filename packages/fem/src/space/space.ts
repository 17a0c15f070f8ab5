import { TupleIndex, withMidpoints, type Mesh } from '@ritz/mesh';
import type { Element } from '../elements/element.ts';

/** An element's nodes on a mesh. The mesh's own points come first, under their own numbers. */
export interface Nodes {
  readonly element: Element;
  readonly count: number;
  readonly perCell: number;
  readonly ofCells: Int32Array;
  readonly points: Float64Array;
}

/** A scalar unknown. Its node k is unknown `offset + k` of the system. */
export interface Component extends Nodes {
  /** What expressions call it. Its derivatives are `name_x`, `name_y` and `name_z`. */
  readonly name: string;
  readonly offset: number;
}

export interface Space {
  readonly components: readonly Component[];
  readonly size: number;
  /** Both sides of each facet across which its functions may jump. */
  readonly cut?: ReadonlySet<number>;
}

/** Continuous components, each with its own element, numbered one after another. */
export function makeSpace(mesh: Mesh, elements: Readonly<Record<string, Element>>): Space {
  const numbered = new Map<Element, Nodes>();
  let size = 0;
  const components = Object.entries(elements).map(([name, element]) => {
    const nodes = numbered.get(element) ?? numberNodes(mesh, element);
    numbered.set(element, nodes);
    size += nodes.count;
    return { ...nodes, name, offset: size - nodes.count };
  });
  return { components, size };
}

function numberNodes({ dimension, points, cells }: Mesh, element: Element): Nodes {
  const local = element.nodes(dimension);
  const corners = points.length / dimension;
  const ofCells = new Int32Array((cells.length / (dimension + 1)) * local.length);
  // The corners take as many places in `ofCells` as in `cells`, and edges take the rest.
  const edges = new TupleIndex(2, ofCells.length - cells.length);
  for (let start = 0, k = 0; start < cells.length; start += dimension + 1) {
    for (const [a, b] of local) {
      const [p, q] = [cells[start + a], cells[start + b]];
      ofCells[k++] = a === b ? p : corners + edges.add([p, q]);
    }
  }
  const all = withMidpoints(points, dimension, edges);
  return { element, count: corners + edges.size, perCell: local.length, ofCells, points: all };
}
