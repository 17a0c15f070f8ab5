import {
  assembleOutput,
  assembleStokes,
  controlElements,
  StokesForms,
  flowFields,
  flowSpace,
  integralsOf,
  levelCorrection,
  P1,
  P2,
  quantityIntegrals,
  VELOCITY_NAMES,
  type FlowCondition,
  type Integral,
} from '@ritz/fem';
import type { BuiltSystem, Output } from '../../affine-system.ts';
import type { OutputParts } from '../../document/read-outputs.ts';
import { readStokes } from './document.ts';
import type { Stokes } from './schema.ts';
import { restingConditions, withControl } from '../build-control.ts';
import { meshData } from '../mesh-data.ts';
import type { Setting } from '../setting.ts';

export function buildStokes(
  physics: Stokes,
  { shape, outputs, control, formula, domainOf }: Setting,
): BuiltSystem {
  const element = physics.element === 'P1-P1' ? P1 : P2;
  const names = VELOCITY_NAMES.slice(0, shape.mesh.dimension);
  const space = flowSpace(shape.mesh, element, controlElements(control, names, element));
  const domain = domainOf(space);
  const problem = readStokes(physics, formula);
  const resting: FlowCondition = {
    kind: control?.type === 'dirichlet' ? 'no-slip' : 'no-stress',
    path: ['physics', 'control'],
  };
  const boundaries = restingConditions(domain, control, problem.boundaries, resting);
  const flow = new StokesForms(domain, { ...problem, boundaries });

  const output = ({ name, parts, quantities, target }: OutputParts, more: Integral[]): Output => {
    const own = [
      ...parts.flatMap((part) => integralsOf(domain, part)),
      ...quantities.flatMap((quantity) => quantityIntegrals(flow, quantity)),
    ];
    const constants = parts.filter(({ kind }) => kind === 'constant');
    const integrals = [...own, ...levelCorrection(flow, own), ...more];
    return { name, target, ...assembleOutput(domain, constants, ['outputs', name], integrals) };
  };
  const system = {
    ...assembleStokes(flow),
    unknowns: space.size,
    fields: flowFields(flow),
    mesh: meshData(shape, space.components[0]),
    warnings: shape.warnings,
  };
  if (control === undefined) return { ...system, outputs: outputs.map((own) => output(own, [])) };
  const plant = { state: flow.velocity, mirrors: flow.conditions.mirrors };
  return withControl(system, domain, control, plant, outputs, (penalty) =>
    outputs.map((own) => output(own, own.name === control.cost ? penalty : [])),
  );
}
