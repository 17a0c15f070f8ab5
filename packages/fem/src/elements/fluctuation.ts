import type { Element } from './element.ts';
import { P1 } from './p1.ts';

/** What is left of a linear function when its mean over each cell is taken away. */
export const FLUCTUATION: Element = {
  ...P1,
  value: (a, _, lambda) => lambda[a] - 1 / lambda.length,
};
