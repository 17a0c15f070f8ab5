// Spaces whose functions may jump across some inner facets.
import type { Mesh } from '@ritz/mesh';
import type { Element } from '../elements/element.ts';
import { disjointSets } from './connected-parts.ts';
import type { Sides } from './sides.ts';
import type { Nodes, Space } from './space.ts';

/** The local numbers of the nodes on a side. */
export function nodesOn({ dimension }: Mesh, element: Element, side: number): number[] {
  const corner = side % (dimension + 1);
  return element.nodes(dimension).flatMap((ends, i) => (ends.includes(corner) ? [] : i));
}

/** Each node of an inner side by its local number, and by that in the twin's cell. */
export function nodesAcross(
  mesh: Mesh,
  element: Element,
  side: number,
  twin: number,
): [own: number, other: number][] {
  const local = element.nodes(mesh.dimension);
  const keyOf = (of: number, i: number): number => {
    const [p, q] = local[i].map((end) => mesh.cells[of - (of % (mesh.dimension + 1)) + end]);
    return Math.min(p, q) * mesh.points.length + Math.max(p, q);
  };
  const others = new Map(nodesOn(mesh, element, twin).map((j) => [keyOf(twin, j), j]));
  return nodesOn(mesh, element, side).map((i) => [i, others.get(keyOf(side, i))!]);
}

/**
 * Gives each side of the `cut` facets nodes of its own, after all the others. Cells that are joined
 * some other way round a node, as at the end of a cut, still share it.
 */
export function cutSpace(mesh: Mesh, space: Space, sides: Sides, facets: readonly number[]): Space {
  const cut = new Set(sides.withTwins(facets));
  let size = 0;
  const components = space.components.map((component) => {
    const nodes = cutNodes(mesh, component, sides, cut);
    size += nodes.count;
    return { ...component, ...nodes, offset: size - nodes.count };
  });
  return { components, size, cut };
}

function cutNodes(mesh: Mesh, nodes: Nodes, { twins }: Sides, cut: ReadonlySet<number>): Nodes {
  const { dimension } = mesh;
  const { element, perCell, ofCells } = nodes;
  const startOf = (side: number): number => Math.floor(side / (dimension + 1)) * perCell;
  const isCut = new Uint8Array(nodes.count);
  for (const side of cut)
    for (const i of nodesOn(mesh, element, side)) isCut[ofCells[startOf(side) + i]] = 1;

  // A slot is a node as one cell has it. Those that an uncut facet joins get one root.
  const { root, join } = disjointSets(ofCells.length);
  twins.forEach((twin, side) => {
    if (twin < side || cut.has(side)) return;
    if (!ofCells.subarray(startOf(side), startOf(side) + perCell).some((node) => isCut[node]))
      return;
    for (const [i, j] of nodesAcross(mesh, element, side, twin))
      join(startOf(side) + i, startOf(twin) + j);
  });

  const numbers = new Map<number, number>();
  const taken = new Set<number>();
  const copies: number[] = [];
  const renumbered = ofCells.map((node, slot) => {
    if (!isCut[node]) return node;
    if (!numbers.has(root(slot)))
      numbers.set(root(slot), taken.has(node) ? nodes.count + copies.push(node) - 1 : node);
    taken.add(node);
    return numbers.get(root(slot))!;
  });
  const count = nodes.count + copies.length;
  const points = new Float64Array(count * dimension);
  points.set(nodes.points);
  copies.forEach((node, k) =>
    points.copyWithin((nodes.count + k) * dimension, node * dimension, (node + 1) * dimension),
  );
  return { ...nodes, count, ofCells: renumbered, points };
}
