import type { Expression } from '@ritz/expression';
import type { DiffusionProblem } from '@ritz/fem';
import Type, { type Static } from 'typebox';
import { byName, closed, formula } from '../../document/fields.ts';
import type { FormulaReader } from '../../document/formulas.ts';
import { readDiffusion } from '../diffusion/document.ts';
import { BOUNDARIES, element, value } from '../diffusion/schema.ts';
import type { PhysicsEntry } from '../physics-entry.ts';

const PotentialFlow = Type.Object(
  {
    type: Type.Literal('potential-flow'),
    element,
    boundaries: byName(
      Type.Object({ value, flux: Type.Optional(formula('The speed of the inflow.')) }, closed),
      BOUNDARIES,
    ),
    density: Type.Optional(formula('Default: 1.')),
    freeStream: Type.Optional(
      Type.Object(
        {
          speed: Type.Optional(formula('Default: 1.')),
          pressure: Type.Optional(formula('Default: 0.')),
        },
        { ...closed, description: "The undisturbed flow, for Bernoulli's equation." },
      ),
    ),
  },
  { ...closed, description: '−Δφ = 0, for the velocity −∇φ.' },
);
export type PotentialFlow = Static<typeof PotentialFlow>;

export const potentialFlow: PhysicsEntry<typeof PotentialFlow> = {
  schema: PotentialFlow,
  unknowns: ['phi'],
  read: readPotentialFlow,
};

/** The potential's equation, and the constants of Bernoulli's as functions of the parameters. */
export function readPotentialFlow(
  { boundaries, density = 1, freeStream: { speed = 1, pressure = 0 } = {} }: PotentialFlow,
  read: FormulaReader,
): DiffusionProblem & Record<'density' | 'speed' | 'pressure', Expression> {
  return {
    ...readDiffusion({ boundaries }, read),
    density: read(density, ['physics', 'density']),
    speed: read(speed, ['physics', 'freeStream', 'speed']),
    pressure: read(pressure, ['physics', 'freeStream', 'pressure']),
  };
}
