// A structure's temperature, as a document gives it or states a problem for it.
import { FieldError } from '@ritz/errors';
import type { Datum, DiffusionProblem, ElasticProblem } from '@ritz/fem';
import { fail, type FormulaReader } from '../../document/formulas.ts';
import { DataReader } from '../../document/read-data.ts';
import { POSITION } from '../../document/symbols.ts';
import { readDiffusion } from '../diffusion/document.ts';
import type { Elasticity } from './schema.ts';

/** What outputs call it. */
export const TEMPERATURE = 'T';

export type Temperature = { readonly given: Datum } | { readonly heat: DiffusionProblem };

export function isHeated(physics: object): boolean {
  return 'temperature' in physics || 'heat' in physics;
}

export function readTemperature(
  { temperature, heat }: Elasticity,
  { defaults, regions }: ElasticProblem,
  formula: FormulaReader,
): Temperature | undefined {
  if (heat && temperature !== undefined)
    fail(['physics', 'temperature'], 'does not go with "heat", which computes it; remove one');
  if (heat) {
    const problem = inHeat(() => readDiffusion(heat, formula));
    const [capacity] = [problem.defaults, ...problem.regions.values()].flatMap(
      (own) => own.capacity ?? [],
    );
    const [contact] = [...problem.boundaries.values()].flatMap((own) => own.contact ?? []);
    inHeat(() => {
      if (capacity) fail(capacity.path, "a structure's heat problem is steady; remove it");
      if (contact)
        fail(
          contact.path,
          "a structure's temperature cannot jump; draw a thin region that conducts badly",
        );
    });
    return { heat: problem };
  }
  if (temperature !== undefined)
    return {
      given: new DataReader(formula, ['physics'], POSITION).datum(temperature, 'temperature'),
    };
  const [idle] = [defaults, ...regions.values()].flatMap(
    (own) => own.expansion ?? own.stressFree ?? [],
  );
  if (idle) fail(idle.path, 'has no effect without "temperature" or "heat"; add one, or remove it');
  return undefined;
}

/** Diffusion names its fields as if it were the whole physics. This runs it as `physics.heat`. */
export function inHeat<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof FieldError) || error.path[0] !== 'physics') throw error;
    throw new FieldError('', ['physics', 'heat', ...error.path.slice(1)], error.fault, error.key);
  }
}

/** The same for a warning. */
export function ofHeat(warning: string): string {
  return warning.replace(/^physics\b/, 'physics.heat');
}
