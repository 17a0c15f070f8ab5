import type { PhysicsEntry } from '../physics-entry.ts';

/** The von Mises stress is the length of five combinations of the stresses. The last two are zero in 2D. */
const DEVIATOR = [
  'sqrt(3) / 2 * (sxx - syy)',
  '(sxx + syy) / 2 - szz',
  'sqrt(3) * sxy',
  'sqrt(3) * syz',
  'sqrt(3) * sxz',
];

const deviator = (dimension: number): string[] => DEVIATOR.slice(0, 2 * dimension - 1);

/** The stress goes by its field's name too. */
export const LENGTHS: PhysicsEntry['lengths'] = new Map([
  ['mises', deviator],
  ['vonMises', deviator],
  ['displacement', (dimension: number) => ['ux', 'uy', 'uz'].slice(0, dimension)],
]);
