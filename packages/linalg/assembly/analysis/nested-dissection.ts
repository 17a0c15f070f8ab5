import { Ints, identity, ints, nones } from './arrays';
import { Graph, subgraph } from './graph';
import { minimumDegree } from './minimum-degree';
import { mark, release } from './runtime';
import { findSeparator } from './separator';
import { SEPARATOR } from './separator-refinement';

const LEAF_SIZE = 200;
/** A cut that leaves more than this share on one side is not worth following. */
const MAX_PART_SHARE = 0.95;

/** Orders two parts, each in the same way, and then the separator between them. */
export function nestedDissection(graph: Graph): Ints {
  const order = identity(graph.size);
  const marked = mark();
  dissect(graph, order, 0, graph.size, nones(graph.size));
  release(marked);
  return order;
}

/** Orders in place the `count` vertices from `order[first]` on. */
function dissect(graph: Graph, order: Ints, first: i32, count: i32, local: Ints): void {
  const marked = mark();
  if (count > LEAF_SIZE) {
    const sizes = cut(graph, order, first, count, local);
    const one = sizes[0];
    const other = sizes[1];
    release(marked);
    if (min(one, other) > 0 && <f64>max(one, other) <= MAX_PART_SHARE * count) {
      dissect(graph, order, first, one, local);
      dissect(graph, order, first + one, other, local);
      return;
    }
  }
  orderLeaf(graph, order, first, count, local);
  release(marked);
}

/** Sorts the vertices by part, stably, and gives the sizes of the parts. */
function cut(graph: Graph, order: Ints, first: i32, count: i32, local: Ints): Ints {
  const vertices = ints(count);
  memory.copy(vertices.address(0), order.address(first), (<usize>count) << 2);
  const part = findSeparator(subgraph(graph, vertices, local));
  const sizes = ints(SEPARATOR + 1);
  for (let wanted = 0, next = first; wanted <= SEPARATOR; wanted++) {
    const start = next;
    for (let i = 0; i < count; i++) if (<i32>part[i] === wanted) order[next++] = vertices[i];
    sizes[wanted] = next - start;
  }
  return sizes;
}

/** Minimum degree, with the separators around the leaf as its halo. */
function orderLeaf(graph: Graph, order: Ints, first: i32, count: i32, local: Ints): void {
  const neighbour = graph.neighbour;
  const listed = ints(graph.size);
  for (let i = 0; i < count; i++) {
    listed[i] = order[first + i];
    local[listed[i]] = 0;
  }
  let size = count;
  for (let i = 0; i < count; i++) {
    for (let k = graph.start[listed[i]], end = graph.start[listed[i] + 1]; k < end; k++) {
      const u = neighbour[k];
      if (local[u] < 0) listed[size++] = u;
      local[u] = 0;
    }
  }
  listed.length = size;
  const sequence = minimumDegree(subgraph(graph, listed, local), count);
  for (let i = 0; i < count; i++) order[first + i] = listed[sequence[i]];
}
