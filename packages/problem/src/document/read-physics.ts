// From the document's `physics` to expressions. Only types come from @ritz/fem, so the API can run
// this as a check.
import { ONE, type Expression } from '@ritz/expression';
import type { Condition, Datum, DiffusionProblem, Material } from '@ritz/fem';
import { FieldError, type FieldPath } from '@ritz/input';
import type { FormulaReader } from './drawing.ts';
import type * as Entry from './physics.ts';
import { ON_BOUNDARY, POSITION } from './symbols.ts';

/** The constants of Bernoulli's equation, as functions of the parameters. */
export type Flow = Readonly<Record<'density' | 'speed' | 'pressure', Expression>>;

export function readPhysics(
  physics: Entry.ScalarPhysics,
  formula: FormulaReader,
): DiffusionProblem & { flow?: Flow } {
  const byName = <T, U>(
    key: string,
    entries: Record<string, T> | undefined,
    read: (entry: T, path: FieldPath, formula: FormulaReader) => U,
  ): Map<string, U> =>
    new Map(
      Object.entries(entries ?? {}).map(([name, entry]) => [
        name,
        read(entry, ['physics', key, name], formula),
      ]),
    );
  const unit = { expression: ONE, path: ['physics', 'diffusion'] };
  const boundaries = byName('boundaries', physics.boundaries, readCondition);
  if (physics.type === 'diffusion') {
    const { diffusion = unit, ...others } = readMaterial(physics, ['physics'], formula);
    const regions = byName('regions', physics.regions, readMaterial);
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
  const datum = (text: number | string, ...keys: FieldPath): Datum => ({
    expression: formula(text, [...path, ...keys], POSITION),
    path: [...path, ...keys],
  });
  const optional = (text: number | string | undefined, key: string): Datum | undefined =>
    text === undefined ? undefined : datum(text, key);
  return {
    diffusion: Array.isArray(diffusion)
      ? {
          entries: diffusion.map((row, i) => row.map((text, j) => datum(text, 'diffusion', i, j))),
          path: [...path, 'diffusion'],
        }
      : optional(diffusion, 'diffusion'),
    convection: convection && {
      entries: convection.map((text, i) => datum(text, 'convection', i)),
      path: [...path, 'convection'],
    },
    reaction: optional(reaction, 'reaction'),
    source: optional(source, 'source'),
  };
}

function readCondition(entry: Entry.Condition, path: FieldPath, formula: FormulaReader): Condition {
  const keys = Object.keys(entry);
  const fail = (key: string, fault: string): never => {
    throw new FieldError('', [...path, key], fault);
  };
  const other = keys.find((key) => key !== 'value');
  if ('value' in entry && other) fail(other, 'has no effect where "value" is given; remove one');
  if ('ambient' in entry && !('transfer' in entry)) fail('ambient', 'needs "transfer" beside it');
  return Object.fromEntries(
    Object.entries(entry).map(([key, text]) => [
      key,
      { expression: formula(text, [...path, key], ON_BOUNDARY), path: [...path, key] },
    ]),
  );
}
