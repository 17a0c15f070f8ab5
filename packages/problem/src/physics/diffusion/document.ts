import type { FieldPath } from '@ritz/errors';
import { ONE } from '@ritz/expression';
import type { Condition, DiffusionProblem, Material } from '@ritz/fem';
import { fail, type FormulaReader } from '../../document/formulas.ts';
import { DataReader, readByName } from '../../document/read-data.ts';
import { ON_BOUNDARY, POSITION } from '../../document/symbols.ts';
import type { PhysicsEntry } from '../physics-entry.ts';
import { HEAT_FLOW } from './read-flow.ts';
import * as Entry from './schema.ts';

const capacity: PhysicsEntry<typeof Entry.Diffusion>['mass'] = {
  key: 'capacity',
  isGiven: (physics) =>
    [physics, ...Object.values(physics.regions ?? {})].some((own) => 'capacity' in own),
};

export const diffusion: PhysicsEntry<typeof Entry.Diffusion> = {
  schema: Entry.Diffusion,
  unknowns: ['u'],
  read: (physics, formula) => readDiffusion(physics, formula, ['u']),
  quantities: [HEAT_FLOW],
  mass: capacity,
  inertia: capacity,
};

/** Every datum but a given value or a contact may depend on the `unknowns`. */
export function readDiffusion(
  physics: Omit<Entry.Diffusion, 'type'>,
  plain: FormulaReader,
  unknowns: readonly string[] = [],
): DiffusionProblem {
  const formula: FormulaReader = (text, path, symbols = []) => {
    const isFree = path[1] !== 'boundaries' || (path[3] !== 'value' && path[3] !== 'contact');
    return plain(text, path, isFree ? [...symbols, ...unknowns] : symbols);
  };
  const unit = { expression: ONE, path: ['physics', 'diffusion'] };
  const boundaries = readByName('boundaries', physics.boundaries, readCondition, formula);
  const { diffusion = unit, ...others } = readMaterial(physics, ['physics'], formula);
  const regions = readByName('regions', physics.regions, readMaterial, formula);
  return { defaults: { diffusion, ...others }, regions, boundaries };
}

function readMaterial(
  { convection, reaction, capacity, source, ...entry }: Entry.Material,
  path: FieldPath,
  formula: FormulaReader,
): Partial<Material> {
  const read = new DataReader(formula, path, POSITION);
  const key = entry.conductivity === undefined ? 'diffusion' : 'conductivity';
  if (key === 'conductivity' && entry.diffusion !== undefined)
    fail([...path, key], 'is another name for "diffusion"; give just one');
  const diffusion = entry[key];
  return {
    diffusion: Array.isArray(diffusion)
      ? {
          entries: diffusion.map((row, i) => row.map((text, j) => read.datum(text, key, i, j))),
          path: [...path, key],
        }
      : read.optional(diffusion, key),
    convection: convection && read.vector(convection, 'convection'),
    reaction: read.optional(reaction, 'reaction'),
    capacity: read.optional(capacity, 'capacity'),
    source: read.optional(source, 'source'),
  };
}

function readCondition(entry: Entry.Condition, path: FieldPath, formula: FormulaReader): Condition {
  const keys = Object.keys(entry);
  const other = (than: string): string | undefined =>
    than in entry ? keys.find((key) => key !== than) : undefined;
  if (other('value'))
    fail([...path, other('value')!], 'has no effect where "value" is given; remove one');
  if (other('contact'))
    fail([...path, other('contact')!], 'does not go with "contact"; remove one');
  if ('ambient' in entry && !('transfer' in entry))
    fail([...path, 'ambient'], 'needs "transfer" beside it');
  const read = new DataReader(formula, path, ON_BOUNDARY);
  return Object.fromEntries(
    Object.entries(entry).map(([key, text]) => [key, read.datum(text, key)]),
  );
}
