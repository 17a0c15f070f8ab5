import { boxCentre, evaluate, ONE, ZERO } from '@ritz/expression';
import {
  assembleDiffusion,
  assembleOutput,
  controlElements,
  extraction,
  makeSpace,
  P1,
  P2,
  type DiffusionProblem,
} from '@ritz/fem';
import { linearCombination, submatrix } from '@ritz/linalg';
import type { BuiltSystem } from '../../affine-system.ts';
import { fail } from '../../document/formulas.ts';
import type { ControlRequest } from '../../document/read-control.ts';
import { restingConditions, withControl } from '../build-control.ts';
import { meshData } from '../mesh-data.ts';
import type { Setting } from '../setting.ts';

/** A diffusion problem under control. Its norm is the energy without convection, at the box's centre. */
export function buildScalarControl(
  problem: DiffusionProblem & { element?: 'P1' | 'P2' },
  control: ControlRequest,
  { shape, outputs, parameters, domainOf }: Setting,
): BuiltSystem {
  const contact = [...problem.boundaries.values()].find((own) => own.contact)?.contact;
  const stray = contact ?? outputs.flatMap(({ flows = [] }) => flows).at(0);
  if (stray) fail(stray.path, 'does not go with "control"; remove one');
  const element = { P1, P2 }[problem.element ?? 'P2'];
  const space = makeSpace(shape.mesh, { u: element, ...controlElements(control, ['u'], element) });
  const domain = domainOf(space);
  const value = { expression: ZERO, path: ['physics', 'control'] };
  const resting = control.type === 'dirichlet' ? { value } : {};
  const boundaries = restingConditions(domain, control, problem.boundaries, resting);
  const { operator, load, prescribed, warnings } = assembleDiffusion(domain, {
    ...problem,
    boundaries,
  });
  const still = <T extends object>(material: T): T => ({ ...material, convection: undefined });
  const regions = [...problem.regions];
  const isCarried = [problem.defaults, ...problem.regions.values()].some((own) => own.convection);
  const energy = isCarried
    ? assembleDiffusion(domain, {
        defaults: still(problem.defaults),
        regions: new Map(regions.map(([name, material]) => [name, still(material)])),
        boundaries,
      }).operator
    : operator;
  const centre = boxCentre(parameters);
  const innerProduct = linearCombination(
    energy.map(({ coefficient, matrix }) => [evaluate(coefficient, centre), matrix]),
  );
  const nodes = new Int32Array(space.components[0].count).map((_, node) => node);
  const state = {
    name: 'state',
    components: 1,
    extraction: extraction(domain, [0]),
    gram: submatrix(innerProduct, nodes),
    scale: ONE,
  };
  const system = {
    operator,
    load,
    prescribed,
    innerProduct,
    unknowns: space.size,
    fields: [state],
    mesh: meshData(shape, space.components[0]),
    warnings: [...shape.warnings, ...warnings],
  };
  const plant = { state: [0], mirrors: new Set<number>() };
  return withControl(system, domain, control, plant, outputs, (penalty) =>
    outputs.map(({ name, parts, target }) => ({
      name,
      target,
      ...assembleOutput(domain, parts, ['outputs', name], name === control.cost ? penalty : []),
    })),
  );
}
