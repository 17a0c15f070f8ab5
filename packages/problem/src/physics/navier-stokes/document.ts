import type { Datum, Quantity, StokesProblem } from '@ritz/fem';
import Type, { type Static } from 'typebox';
import { closed, formula } from '../../document/fields.ts';
import { fail, type FormulaReader } from '../../document/formulas.ts';
import { DataReader } from '../../document/read-data.ts';
import { POSITION } from '../../document/symbols.ts';
import type { PhysicsEntry } from '../physics-entry.ts';
import { readStokes, stokes } from '../stokes/document.ts';
import { Stokes } from '../stokes/schema.ts';

const { viscosity, force, regions, boundaries } = Stokes.properties;

export const NavierStokes = Type.Object(
  {
    type: Type.Literal('navier-stokes'),
    density: Type.Optional(formula('ρ. Default: 1.')),
    ...{ viscosity, force, regions, boundaries },
  },
  { ...closed, description: 'ρ (u·∇)u − ∇·(ν ∇u) + ∇p = f and ∇·u = 0.' },
);
export type NavierStokes = Static<typeof NavierStokes>;

export const navierStokes: PhysicsEntry<typeof NavierStokes> = {
  ...{ unknowns: stokes.unknowns, vector: stokes.vector },
  schema: NavierStokes,
  read: readNavierStokes,
  quantities: [...stokes.quantities!, 'force'],
  readQuantities(entry: { quantity?: string }, path, formula): Quantity[] {
    if (entry.quantity === 'force' && !('over' in entry && 'along' in entry))
      fail(
        path,
        'a force needs "over", the boundaries that it acts on, and "along", its direction',
      );
    return stokes.readQuantities!(entry, path, formula);
  },
};

export function readNavierStokes(
  physics: NavierStokes,
  formula: FormulaReader,
): StokesProblem & { density: Datum } {
  const density = new DataReader(formula, ['physics'], POSITION).datum(
    physics.density ?? 1,
    'density',
  );
  return { ...readStokes(physics, formula), density };
}
