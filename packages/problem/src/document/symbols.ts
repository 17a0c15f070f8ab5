// The names that expressions of a physics document may use beside the parameters.
import type { Physics, ScalarPhysics } from './physics.ts';

const AXES = ['x', 'y', 'z'];
const VELOCITY = ['u', 'v', 'w'];

export const POSITION = [...AXES, ...AXES.map((axis) => `${axis}_ref`)];
export const ON_BOUNDARY = [...POSITION, ...AXES.map((axis) => `n_${axis}`)];

/** The name of each physics' scalar unknown. */
export const UNKNOWN: Readonly<Record<ScalarPhysics['type'], string>> = {
  diffusion: 'u',
  'potential-flow': 'phi',
};

/** All of them, as outputs may use. */
export function symbolsOf(physics: Physics): string[] {
  const isFlow = physics.type === 'stokes';
  const unknowns = isFlow ? [...VELOCITY, 'p'] : [UNKNOWN[physics.type]];
  const control = physics.type === 'potential-flow' ? undefined : physics.control;
  const isVector = isFlow && control?.direction !== 'normal';
  const controls = isVector ? VELOCITY.map((name) => `control_${name}`) : ['control'];
  return [
    ...ON_BOUNDARY,
    ...unknowns.flatMap((name) => [name, ...AXES.map((axis) => `${name}_${axis}`)]),
    ...(control && control.type !== 'dirichlet' ? controls : []),
  ];
}
