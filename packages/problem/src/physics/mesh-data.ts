import { format } from '@ritz/expression';
import type { Nodes } from '@ritz/fem';
import type { MeshData } from '@ritz/field';
import type { Shape } from '@ritz/mesh';

/** The shape as plain data, with the nodes that the solution has. */
export function meshData(shape: Shape, nodes: Nodes): MeshData {
  const { dimension, regions, boundaries } = shape.mesh;
  const pieces = new Int32Array(nodes.count);
  nodes.ofCells.forEach((node, k) => (pieces[node] = shape.pieces[Math.floor(k / nodes.perCell)]));
  const groups = (named: typeof regions): MeshData['regions'] =>
    Array.from(named, ([name, members]) => ({ name, members }));
  return {
    dimension,
    degree: nodes.element.degree,
    points: nodes.points,
    cells: nodes.ofCells,
    maps: shape.maps.map(({ linear, shift }) =>
      linear.flatMap((row, i) => [...row, shift[i]]).map(format),
    ),
    pieces,
    regions: groups(regions),
    boundaries: groups(boundaries),
  };
}
