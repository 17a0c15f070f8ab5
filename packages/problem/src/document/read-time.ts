import type { Datum } from '@ritz/fem';
import { controlOf, entryOf } from '../physics/table.ts';
import { outputsOf } from './affine-parts.ts';
import { fail, type FormulaReader } from './formulas.ts';
import { DataReader } from './read-data.ts';
import type { ProblemDocument } from './schema.ts';
import { POSITION } from './symbols.ts';

/** Checks that `time` and a mass come together. It gives the initial state, unless that is in files. */
export function readTime(document: ProblemDocument, formula: FormulaReader): Datum | undefined {
  const { time, system, physics } = document;
  const mass = physics && entryOf(physics).mass;
  const key = system ? 'system.mass' : `physics.${mass?.key}`;
  const hasMass = physics ? mass?.isGiven(physics) : system?.mass !== undefined;
  if (time === undefined) {
    if (hasMass && outputsOf(document).every(([{ frequency }]) => frequency === undefined))
      fail(
        [],
        `${key} has no effect without "time" or a frequency; add time: {step: …}, or remove it`,
      );
    return undefined;
  }
  if (physics ? !mass || controlOf(physics) : system?.blocks) {
    fail(['time'], 'is for diffusion without control, or a coercive "system"; remove it');
  }
  if (!hasMass) fail(['time'], `needs ${key}, the factor of the rate of change; add it`);
  for (const [{ target }, path] of outputsOf(document)) {
    if (typeof target !== 'object' || Array.isArray(target)) continue;
    fail(
      [...path, 'target'],
      'a parameter point is no target in time; give a function of position',
    );
  }
  const { initial = 0 } = time;
  if (!Array.isArray(initial)) {
    return new DataReader(formula, ['time'], physics ? POSITION : []).datum(initial, 'initial');
  }
  if (physics) fail(['time', 'initial'], 'vectors are for "system"; give a function of position');
  return undefined;
}
