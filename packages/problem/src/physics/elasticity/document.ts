import { unlessRefused, type FieldPath } from '@ritz/errors';
import type { ElasticProblem, Solid, Support } from '@ritz/fem';
import { fail, type FormulaReader } from '../../document/formulas.ts';
import { DataReader, readByName } from '../../document/read-data.ts';
import { ON_BOUNDARY, POSITION } from '../../document/symbols.ts';
import { HEAT_FLOW } from '../diffusion/read-flow.ts';
import type { PhysicsEntry } from '../physics-entry.ts';
import { LENGTHS } from './lengths.ts';
import { QUANTITIES } from './read-quantity.ts';
import { isHeated, readTemperature, TEMPERATURE } from './read-temperature.ts';
import * as Entry from './schema.ts';

const COMPONENTS = ['xx', 'yy', 'zz', 'xy', 'yz', 'xz'];

export const elasticity: PhysicsEntry<typeof Entry.Elasticity> = {
  schema: Entry.Elasticity,
  unknowns: ['ux', 'uy', 'uz'],
  vector: ['ux', 'uy', 'uz'],
  symbols: COMPONENTS.flatMap((name) => [`s${name}`, `e${name}`]),
  lengths: LENGTHS,
  read: (physics, formula) => readTemperature(physics, readElasticity(physics, formula), formula),
  quantities: Object.keys(QUANTITIES),
  extend: (physics) => ({
    unknowns: isHeated(physics) ? [TEMPERATURE] : [],
    quantities: physics.heat ? [HEAT_FLOW] : [],
  }),
  inertia: {
    obstacle: (physics) =>
      isHeated(physics)
        ? 'does not go with a temperature, whose stress would change it; make two problems'
        : undefined,
    key: 'density',
    isGiven: (physics) =>
      [physics, ...Object.values(physics.regions ?? {})].some((own) => 'density' in own),
  },
};

export function readElasticity(physics: Entry.Elasticity, formula: FormulaReader): ElasticProblem {
  const { plane, gravity } = physics;
  if (plane && physics.axisymmetric)
    fail(['physics', 'plane'], 'does not go with "axisymmetric"; remove one');
  const defaults = readSolid(physics, ['physics'], formula);
  const regions = readByName('regions', physics.regions, readSolid, formula);
  const thickness = [defaults, ...regions.values()].find((own) => own.thickness)?.thickness;
  if (thickness && !plane)
    fail(thickness.path, 'is for a body with "plane"; add that, or remove it');
  return {
    ...{ plane, defaults, regions },
    gravity: gravity && new DataReader(formula, ['physics'], POSITION).vector(gravity, 'gravity'),
    boundaries: readByName('boundaries', physics.boundaries, readSupport, formula),
  };
}

function readSolid(entry: Entry.Solid, path: FieldPath, formula: FormulaReader): Solid {
  const uniform = new DataReader(formula, path, []);
  return {
    modulus: uniform.optional(entry.modulus, 'modulus'),
    poisson: uniform.optional(entry.poisson, 'poisson'),
    thickness: uniform.optional(entry.thickness, 'thickness'),
    expansion: uniform.optional(entry.expansion, 'expansion'),
    stressFree: uniform.optional(entry.stressFree, 'stressFree'),
    density: new DataReader(formula, path, POSITION).optional(entry.density, 'density'),
  };
}

function readSupport(entry: Entry.Support, path: FieldPath, formula: FormulaReader): Support {
  if (typeof entry === 'string') return { kind: entry, path };
  const { displacement, spring, traction, pressure, force } = entry;
  const [read, uniform] = [ON_BOUNDARY, []].map((names) => new DataReader(formula, path, names));
  const other = Object.keys(entry).find((key) => key !== 'displacement');
  if (other && displacement && !displacement.includes('free'))
    fail([...path, other], 'has no effect where the whole "displacement" is given; remove one');
  if (displacement?.includes('free') && unlessRefused(() => formula('free', []))) {
    const fault = '"free" leaves an axis alone, but is also the name of a value here; rename that';
    fail([...path, 'displacement'], fault);
  }
  return {
    path,
    displacement: displacement && {
      entries: displacement.map((text, i) =>
        text === 'free' ? undefined : read.datum(text, 'displacement', i),
      ),
      path: [...path, 'displacement'],
    },
    spring: Array.isArray(spring)
      ? uniform.vector(spring, 'spring')
      : uniform.optional(spring, 'spring'),
    traction: traction && read.vector(traction, 'traction'),
    pressure: read.optional(pressure, 'pressure'),
    force: force && uniform.vector(force, 'force'),
  };
}
