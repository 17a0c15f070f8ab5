import { type Graph, subgraph } from './graph.ts';
import { minimumDegree } from './minimum-degree.ts';
import { identity } from './permutation.ts';
import { SEPARATOR } from './separator-refinement.ts';
import { findSeparator } from './separator.ts';

const LEAF_SIZE = 400;
/** A cut that leaves more than this share on one side is not worth following. */
const MAX_PART_SHARE = 0.95;

/** Orders two parts, each in the same way, and then the separator between them. */
export function nestedDissection(graph: Graph): Int32Array {
  const order = identity(graph.weight.length);
  const local = new Int32Array(order.length).fill(-1);
  const pending = [order];
  for (let vertices = pending.pop(); vertices; vertices = pending.pop()) {
    if (vertices.length > LEAF_SIZE) {
      const parts = groupByPart(vertices, findSeparator(subgraph(graph, vertices, local)));
      const larger = Math.max(parts[0].length, parts[1].length);
      if (parts.every((part) => part.length > 0) && larger <= MAX_PART_SHARE * vertices.length) {
        pending.push(...parts);
        continue;
      }
    }
    orderLeaf(graph, vertices, local);
  }
  return order;
}

/** Sorts the vertices by part, in place and stably, and returns views of parts 0 and 1. */
function groupByPart(vertices: Int32Array, part: Uint8Array): Int32Array[] {
  const given = vertices.slice();
  let count = 0;
  const groups = [0, 1, SEPARATOR].map((wanted) => {
    const first = count;
    for (let i = 0; i < given.length; i++) if (part[i] === wanted) vertices[count++] = given[i];
    return vertices.subarray(first, count);
  });
  return groups.slice(0, SEPARATOR);
}

/** Minimum degree in place, with the separators around the leaf as its halo. */
function orderLeaf(graph: Graph, vertices: Int32Array, local: Int32Array): void {
  const listed = Array.from(vertices);
  for (const v of vertices) local[v] = 0;
  for (const v of vertices) {
    for (let k = graph.start[v]; k < graph.start[v + 1]; k++) {
      const u = graph.neighbour[k];
      if (local[u] < 0) listed.push(u);
      local[u] = 0;
    }
  }
  const order = minimumDegree(subgraph(graph, Int32Array.from(listed), local), vertices.length);
  for (let i = 0; i < order.length; i++) vertices[i] = listed[order[i]];
}
