// The physics that a document may name. Each has a builder too, in builders.ts.
import Type, { type Static } from 'typebox';
import type { ControlEntry } from '../document/control.ts';
import { AXES, ON_BOUNDARY } from '../document/symbols.ts';
import { diffusion } from './diffusion/document.ts';
import { elasticity } from './elasticity/document.ts';
import { navierStokes } from './navier-stokes/document.ts';
import type { PhysicsEntry } from './physics-entry.ts';
import { potentialFlow } from './potential-flow/document.ts';
import { stokes } from './stokes/document.ts';

export const PHYSICS = {
  diffusion,
  'potential-flow': potentialFlow,
  stokes,
  'navier-stokes': navierStokes,
  elasticity,
};

export type Physics = Static<(typeof PHYSICS)[keyof typeof PHYSICS]['schema']>;
export const Physics = Type.Unsafe<Physics>(
  Type.Union(
    Object.values(PHYSICS).map(({ schema }) => schema),
    { description: 'The equation to solve on `geometry` or `mesh`.' },
  ),
);

export function entryOf(physics: Physics): PhysicsEntry {
  const entry: PhysicsEntry = PHYSICS[physics.type];
  const more = entry.extend?.(physics);
  if (more === undefined) return entry;
  const { unknowns, quantities = [] } = entry;
  return {
    ...entry,
    unknowns: [...unknowns, ...more.unknowns],
    quantities: [...quantities, ...more.quantities],
  };
}

export function controlOf(physics: Physics): Static<typeof ControlEntry> | undefined {
  return 'control' in physics ? physics.control : undefined;
}

/** The names that its outputs may use beside the parameters. */
export function symbolsOf(physics: Physics): string[] {
  const { unknowns, vector, symbols = [] } = entryOf(physics);
  const control = controlOf(physics);
  const isVector = vector && control?.direction !== 'normal';
  const controls = isVector ? vector.map((name) => `control_${name}`) : ['control'];
  return [
    ...ON_BOUNDARY,
    ...unknowns.flatMap((name) => [name, ...AXES.map((axis) => `${name}_${axis}`)]),
    ...symbols,
    ...(control && control.type !== 'dirichlet' ? controls : []),
  ];
}
