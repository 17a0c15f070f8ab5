import type { Element } from './element.ts';
import { P1 } from './p1.ts';

/** A triangle has the first three. */
const EDGES = [
  [0, 1],
  [1, 2],
  [0, 2],
  [0, 3],
  [1, 3],
  [2, 3],
] as const;

/** Quadratic functions, with a node at each corner and in the middle of each edge. */
export const P2: Element = {
  degree: 2,
  nodes: (dimension) => [...P1.nodes(dimension), ...EDGES.slice(0, dimension === 2 ? 3 : 6)],
  value: (a, b, lambda) => (a === b ? lambda[a] * (2 * lambda[a] - 1) : 4 * lambda[a] * lambda[b]),
  slope: (a, b, lambda, k) => {
    if (k !== a && k !== b) return 0;
    return a === b ? 4 * lambda[a] - 1 : 4 * lambda[k === a ? b : a];
  },
};
