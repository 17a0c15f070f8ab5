import type { Expression } from '@ritz/expression';
import { fromTriplets, submatrix, type SparseMatrix } from '@ritz/linalg';
import type { VectorTerm } from '../forms/assemble.ts';
import type { Domain } from '../forms/domain.ts';
import type { Integral } from '../forms/products.ts';
import { gramMatrix } from './norms.ts';

/** A function at the nodes of the space's first component, as a linear map of the solution. */
export interface NodalField {
  readonly name: string;
  readonly components: number;
  /** Row `node · components + i` gives component i at that node. */
  readonly extraction: SparseMatrix;
  /** Of the norm of one component. */
  readonly gram: SparseMatrix;
  /** How many times larger an error can be in that norm than in the system's inner product. */
  readonly scale: Expression;
  /** Weights of the nodes that give the mean, if that is to be taken away. */
  readonly mean?: readonly VectorTerm[];
}

/** Interpolates some components. `kept` can give each unknown a factor, or drop it with 0. */
export function extraction(
  { space, shape }: Domain,
  components: readonly number[],
  kept: (unknown: number) => number = () => 1,
): SparseMatrix {
  const [nodes] = space.components;
  const ends = nodes.element.nodes(shape.mesh.dimension);
  const [rows, columns, values]: number[][] = [[], [], []];
  const seen = new Uint8Array(nodes.count);
  nodes.ofCells.forEach((node, k) => {
    if (seen[node]) return;
    seen[node] = 1;
    const first = k - (k % nodes.perCell);
    components.forEach((component, i) => {
      const { count, offset } = space.components[component];
      const sources =
        node < count ? [node] : ends[k - first].map((corner) => nodes.ofCells[first + corner]);
      for (const source of sources.filter((own) => kept(offset + own) !== 0)) {
        rows.push(node * components.length + i);
        columns.push(offset + source);
        values.push(kept(offset + source) / sources.length);
      }
    });
  });
  return fromTriplets(nodes.count * components.length, space.size, rows, columns, values);
}

/** For integrals that are written with the first component. */
export function nodalGram(domain: Domain, integrals: readonly Integral[]): SparseMatrix {
  const nodes = new Int32Array(domain.space.components[0].count).map((_, node) => node);
  return submatrix(gramMatrix(domain, integrals), nodes);
}
