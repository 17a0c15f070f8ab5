import {
  assembleDiffusion,
  assembleMass,
  interpolate,
  isNotAffine,
  makeSpace,
  P1,
  P2,
  usingSolution,
  withContacts,
  type DiffusionProblem,
  type Domain,
} from '@ritz/fem';
import type { BuiltSystem } from '../../affine-system.ts';
import { meshData } from '../mesh-data.ts';
import type { Setting } from '../setting.ts';
import { buildScalarControl } from './build-control.ts';
import { buildNonlinearHeat, buildPointwiseHeat } from './build-nonlinear.ts';
import { readDiffusion } from './document.ts';
import { scalarOutputs } from './outputs.ts';
import type { Diffusion } from './schema.ts';

export function buildDiffusion(physics: Diffusion, setting: Setting): BuiltSystem {
  const problem = { ...readDiffusion(physics, setting.formula, ['u']), element: physics.element };
  const { defaults, regions, boundaries } = problem;
  const cause = usingSolution([defaults, ...regions.values(), ...boundaries.values()]);
  if (cause) return buildNonlinearHeat(problem, cause, setting);
  const { control } = setting;
  if (control) return buildScalarControl(problem, control, setting);
  if (setting.frequencies) return buildScalar(problem, 'u', setting);
  // A short step changes the state little, so the load must be finer for the same relative bound.
  const tolerance = setting.tolerance / (setting.time ? 100 : 1);
  try {
    return buildScalar(problem, 'u', setting, {
      tolerance,
      degrees: setting.degrees,
      warnings: [],
    });
  } catch (error) {
    if (!isNotAffine(error)) throw error;
    return buildPointwiseHeat(problem, error, setting);
  }
}

/** A diffusion problem, whose outputs call its solution `unknown`. */
export function buildScalar(
  problem: DiffusionProblem & Pick<Diffusion, 'element'>,
  unknown: string,
  { shape, parameters, outputs, time, frequencies, domainOf }: Setting,
  interpolation?: Domain['interpolation'],
): BuiltSystem {
  const whole = makeSpace(shape.mesh, { [unknown]: { P1, P2 }[problem.element ?? 'P2'] });
  const space = withContacts(shape.mesh, whole, problem, parameters);
  const domain = domainOf(space);
  domain.interpolation = interpolation;
  const { warnings, ...system } = assembleDiffusion(domain, problem);
  const initial = time && interpolate(domain, time.initial);
  const asked = scalarOutputs(domain, problem, outputs, initial);
  return {
    ...system,
    unknowns: space.size,
    time: time && {
      step: time.step,
      mass: assembleMass(domain, problem),
      initial: initial!,
    },
    vibration: frequencies && { frequencies, mass: assembleMass(domain, problem) },
    outputs: asked.outputs,
    mesh: meshData(shape, space.components[0]),
    ...(interpolation?.isUsed && { interpolated: true }),
    warnings: [
      ...shape.warnings,
      ...warnings,
      ...asked.warnings,
      ...(interpolation?.warnings ?? []),
    ],
  };
}
