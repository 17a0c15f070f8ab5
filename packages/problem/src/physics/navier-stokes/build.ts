import {
  arbitraryLevel,
  flowFields,
  flowSpace,
  InertialFlow,
  P2,
  StokesForms,
  variableIndices,
} from '@ritz/fem';
import type { BuiltSystem } from '../../affine-system.ts';
import { buildNonlinear } from '../nonlinear.ts';
import type { Setting } from '../setting.ts';
import { readNavierStokes, type NavierStokes } from './document.ts';

export function buildNavierStokes(physics: NavierStokes, setting: Setting): BuiltSystem {
  const { shape, outputs, formula, domainOf } = setting;
  const problem = readNavierStokes(physics, formula);
  const creeping = new StokesForms(domainOf(flowSpace(shape.mesh, P2, {})), problem);
  const flow = new InertialFlow(creeping, problem);
  const { form, pinned } = flow;
  const integrands = outputs.flatMap(({ parts, extreme }) => [
    ...parts.flatMap((part) => ('of' in part ? part.of : [])),
    ...(extreme?.of(shape.mesh.dimension) ?? []),
  ]);
  const ofLevel = integrands.find(({ expression }) => variableIndices(expression).has('p'));
  if (pinned !== undefined && ofLevel) throw arbitraryLevel(ofLevel.path);
  const built = buildNonlinear(
    form,
    setting,
    ({ quantities }) => quantities.map((quantity) => flow.quantity(quantity)),
    { pinned },
  );
  return { ...built, fields: flowFields(creeping) };
}
