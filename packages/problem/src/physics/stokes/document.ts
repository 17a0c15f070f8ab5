import type { FieldPath } from '@ritz/errors';
import { negate } from '@ritz/expression';
import type { FlowCondition, Fluid, Quantity, StokesProblem } from '@ritz/fem';
import { fail, type FormulaReader } from '../../document/formulas.ts';
import { DataReader, readByName, readNames } from '../../document/read-data.ts';
import type { PartNames } from '../../document/fields.ts';
import type { PhysicsEntry } from '../physics-entry.ts';
import * as Entry from './schema.ts';
import { ON_BOUNDARY, POSITION } from '../../document/symbols.ts';

export const stokes: PhysicsEntry<typeof Entry.Stokes> = {
  schema: Entry.Stokes,
  unknowns: ['u', 'v', 'w', 'p'],
  vector: ['u', 'v', 'w'],
  read: readStokes,
  quantities: Object.keys(Entry.QUANTITIES).filter((name) => name !== 'force'),
  readQuantities,
};

export function readStokes(
  physics: Omit<Entry.Stokes, 'type'>,
  formula: FormulaReader,
): StokesProblem {
  const { viscosity, force } = readFluid({ viscosity: 1, ...physics }, ['physics'], formula);
  return {
    defaults: { viscosity: viscosity!, force },
    regions: readByName('regions', physics.regions, readFluid, formula),
    boundaries: readByName('boundaries', physics.boundaries, readCondition, formula),
  };
}

function readFluid(
  { viscosity, force }: Entry.Fluid,
  path: FieldPath,
  formula: FormulaReader,
): Partial<Fluid> {
  const read = new DataReader(formula, path, POSITION);
  return {
    viscosity: read.optional(viscosity, 'viscosity'),
    force: force && read.vector(force, 'force'),
  };
}

function readCondition(
  entry: Entry.FlowCondition,
  path: FieldPath,
  formula: FormulaReader,
): FlowCondition {
  if (typeof entry === 'string') return { kind: entry, path };
  const read = new DataReader(formula, path, ON_BOUNDARY);
  const [kind, other] = Object.keys(entry) as (keyof typeof entry)[];
  if (other) fail([...path, other], `does not go with "${kind}"; remove one`);
  if (kind === 'velocity' || kind === 'traction') {
    return { kind, vector: read.vector(entry[kind]!, kind) };
  }
  if (kind !== undefined) return { kind, size: read.datum(entry[kind]!, kind) };
  fail(
    path,
    'is empty; write no-slip, symmetry or no-stress, or give a "velocity", "inflow", "traction" or "pressure"',
  );
}

/** An output's `quantity`. A pressure drop is two. */
function readQuantities(
  entry: Entry.FlowOutput & { over?: PartNames },
  path: FieldPath,
  formula: FormulaReader,
): Quantity[] {
  const name = entry.quantity!;
  const stray = (['over', 'along', 'from', 'to'] as const).find(
    (key) => key in entry && !Entry.QUANTITIES[name].includes(key),
  );
  if (stray) fail([...path, stray], `does not go with ${name}; remove it`);
  const read = new DataReader(formula, path, ON_BOUNDARY);
  const factor = read.datum(entry.factor ?? 1, 'factor');
  const place = (overKey: 'over' | 'from' | 'to'): Pick<Quantity, 'path' | 'over' | 'overKey'> => ({
    path,
    overKey,
    over: readNames(entry[overKey], [...path, overKey]),
  });
  if (name !== 'pressure-drop') {
    return [
      { name, ...place('over'), factor, along: entry.along && read.vector(entry.along, 'along') },
    ];
  }
  if (entry.from === undefined || entry.to === undefined) {
    fail(path, 'a pressure drop needs "from" and "to"');
  }
  const opposite = { ...factor, expression: negate(factor.expression) };
  return [
    { name: 'mean-pressure', ...place('from'), factor },
    { name: 'mean-pressure', ...place('to'), factor: opposite },
  ];
}
