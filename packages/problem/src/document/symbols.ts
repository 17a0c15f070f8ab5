// The names that expressions of a physics document may use beside the parameters.
import type { Physics } from './physics.ts';

const AXES = ['x', 'y', 'z'];

export const POSITION = [...AXES, ...AXES.map((axis) => `${axis}_ref`)];
export const ON_BOUNDARY = [...POSITION, ...AXES.map((axis) => `n_${axis}`)];

/** The name of each physics' scalar unknown. */
export const UNKNOWN: Readonly<Record<Physics['type'], string>> = {
  diffusion: 'u',
  'potential-flow': 'phi',
};

/** All of them, as outputs may use. */
export function symbolsOf({ type }: Physics): string[] {
  return [...ON_BOUNDARY, UNKNOWN[type], ...AXES.map((axis) => `${UNKNOWN[type]}_${axis}`)];
}
