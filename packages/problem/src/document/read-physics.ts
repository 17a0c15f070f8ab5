// From the document's `physics` to expressions. Only types come from @ritz/fem, so the API can run
// this as a check.
import type { FieldPath } from '@ritz/errors';
import { ONE, type Expression } from '@ritz/expression';
import type { Condition, DiffusionProblem, Material } from '@ritz/fem';
import { fail, type FormulaReader } from './formulas.ts';
import type * as Entry from './physics.ts';
import { DataReader, readByName } from './read-data.ts';
import { ON_BOUNDARY, POSITION } from './symbols.ts';

/** The constants of Bernoulli's equation, as functions of the parameters. */
export type BernoulliConstants = Readonly<Record<'density' | 'speed' | 'pressure', Expression>>;

export function readPhysics(
  physics: Entry.ScalarPhysics,
  formula: FormulaReader,
): DiffusionProblem & { flow?: BernoulliConstants } {
  const unit = { expression: ONE, path: ['physics', 'diffusion'] };
  const boundaries = readByName('boundaries', physics.boundaries, readCondition, formula);
  if (physics.type === 'diffusion') {
    const { diffusion = unit, ...others } = readMaterial(physics, ['physics'], formula);
    const regions = readByName('regions', physics.regions, readMaterial, formula);
    return { defaults: { diffusion, ...others }, regions, boundaries };
  }
  const { density = 1, freeStream: { speed = 1, pressure = 0 } = {} } = physics;
  const flow = {
    density: formula(density, ['physics', 'density']),
    speed: formula(speed, ['physics', 'freeStream', 'speed']),
    pressure: formula(pressure, ['physics', 'freeStream', 'pressure']),
  };
  return { defaults: { diffusion: unit }, regions: new Map(), boundaries, flow };
}

function readMaterial(
  { diffusion, convection, reaction, source }: Entry.Material,
  path: FieldPath,
  formula: FormulaReader,
): Partial<Material> {
  const read = new DataReader(formula, path, POSITION);
  return {
    diffusion: Array.isArray(diffusion)
      ? {
          entries: diffusion.map((row, i) =>
            row.map((text, j) => read.datum(text, 'diffusion', i, j)),
          ),
          path: [...path, 'diffusion'],
        }
      : read.optional(diffusion, 'diffusion'),
    convection: convection && read.vector(convection, 'convection'),
    reaction: read.optional(reaction, 'reaction'),
    source: read.optional(source, 'source'),
  };
}

function readCondition(entry: Entry.Condition, path: FieldPath, formula: FormulaReader): Condition {
  const keys = Object.keys(entry);
  const other = keys.find((key) => key !== 'value');
  if ('value' in entry && other)
    fail([...path, other], 'has no effect where "value" is given; remove one');
  if ('ambient' in entry && !('transfer' in entry))
    fail([...path, 'ambient'], 'needs "transfer" beside it');
  const read = new DataReader(formula, path, ON_BOUNDARY);
  return Object.fromEntries(
    Object.entries(entry).map(([key, text]) => [key, read.datum(text, key)]),
  );
}
