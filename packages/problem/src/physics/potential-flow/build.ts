import { describePoint, findMinimum, format } from '@ritz/expression';
import type { BuiltSystem } from '../../affine-system.ts';
import { fail } from '../../document/formulas.ts';
import { buildScalar } from '../diffusion/build.ts';
import type { Setting } from '../setting.ts';
import { readPotentialFlow, type PotentialFlow } from './document.ts';

export function buildPotentialFlow(physics: PotentialFlow, setting: Setting): BuiltSystem {
  const { formula, parameters, shape } = setting;
  const { density, speed, pressure, ...problem } = readPotentialFlow(physics, formula);
  const positive = [
    [density, ['physics', 'density']],
    [speed, ['physics', 'freeStream', 'speed']],
  ] as const;
  for (const [expression, path] of positive) {
    const { point, value } = findMinimum(expression, parameters);
    if (value > 0) continue;
    const where = describePoint(parameters, point);
    fail(path, `must be positive, but is ${value} at ${where}`);
  }
  const system = buildScalar({ ...problem, element: physics.element }, 'phi', setting);
  const constants = { density: format(density), speed: format(speed), pressure: format(pressure) };
  return { ...system, mesh: { ...system.mesh!, flow: { ...constants, pieces: shape.pieces } } };
}
