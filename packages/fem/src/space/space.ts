import type { Element } from '../elements/element.ts';
import type { Mesh } from '../shape.ts';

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
  // The edges at each point are a linked list, from the edge's lower end.
  const firstEdge = new Int32Array(corners).fill(-1);
  const [nextEdge, farEnd, middles]: number[][] = [[], [], []];
  const middle = (low: number, high: number): number => {
    let edge = firstEdge[low];
    while (edge >= 0 && farEnd[edge] !== high) edge = nextEdge[edge];
    if (edge >= 0) return corners + edge;
    nextEdge.push(firstEdge[low]);
    firstEdge[low] = farEnd.push(high) - 1;
    for (let i = 0; i < dimension; i++) {
      middles.push((points[low * dimension + i] + points[high * dimension + i]) / 2);
    }
    return corners + firstEdge[low];
  };
  for (let start = 0, k = 0; start < cells.length; start += dimension + 1) {
    for (const [a, b] of local) {
      const [p, q] = [cells[start + a], cells[start + b]];
      ofCells[k++] = a === b ? p : middle(Math.min(p, q), Math.max(p, q));
    }
  }
  const all = new Float64Array(points.length + middles.length);
  all.set(points);
  all.set(middles, points.length);
  return { element, count: corners + farEnd.length, perCell: local.length, ofCells, points: all };
}
