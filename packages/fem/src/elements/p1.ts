import type { Element } from './element.ts';

/** Linear functions, with a node at each corner. */
export const P1: Element = {
  degree: 1,
  nodes: (dimension) => Array.from({ length: dimension + 1 }, (_, a) => [a, a]),
  value: (a, _, lambda) => lambda[a],
  slope: (a, _, __, k) => Number(k === a),
};
