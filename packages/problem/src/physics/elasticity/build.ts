import { add, format, isConstant } from '@ritz/expression';
import {
  assembleElasticity,
  assembleInertia,
  assembleOutput,
  checkHeld,
  DISPLACEMENT_NAMES,
  makeSpace,
  P1,
  P2,
  quantityParts,
  singularStresses,
  splitBySolid,
  stiffnessOf,
  Structure,
} from '@ritz/fem';
import type { SolidData } from '@ritz/field';
import type { BuiltSystem, Output } from '../../affine-system.ts';
import { fail } from '../../document/formulas.ts';
import type { OutputParts } from '../../document/read-outputs.ts';
import { meshData } from '../mesh-data.ts';
import type { Setting } from '../setting.ts';
import { readElasticity } from './document.ts';
import { heated, type Body } from './heated.ts';
import { readTemperature } from './read-temperature.ts';
import type { Elasticity } from './schema.ts';

export function buildElasticity(physics: Elasticity, setting: Setting): BuiltSystem {
  const { formula, parameters, outputs, frequencies, domainOf } = setting;
  const { mesh, warnings } = setting.shape;
  checkIdealization(physics, mesh.dimension);
  const problem = readElasticity(physics, formula);
  const { shape, solids } = splitBySolid(setting.shape, problem, parameters);
  const element = { P1, P2 }[physics.element ?? 'P2'];
  const names = DISPLACEMENT_NAMES.slice(0, mesh.dimension);
  const space = makeSpace(mesh, Object.fromEntries(names.map((name) => [name, element])));
  const own = new Structure(domainOf(space, shape), problem, solids);
  checkHeld(own);
  const cold = {
    structure: own,
    system: { ...assembleElasticity(own), stiffness: stiffnessOf(own) },
  };
  const temperature = readTemperature(physics, problem, formula);
  const body: Body = temperature ? heated(cold, temperature, setting) : cold;
  const { structure, system } = body;
  const peaks = outputs.flatMap(({ extreme }) =>
    extreme ? { ...extreme, data: extreme.of(mesh.dimension) } : [],
  );
  return {
    ...system,
    unknowns: structure.domain.space.size,
    vibration: frequencies && { frequencies, mass: assembleInertia(structure) },
    outputs: outputs.map((own, k) => buildOutput(body, own, body.flows?.[k])),
    mesh: { ...meshData(shape, space.components[0]), solid: solidData(structure) },
    warnings: [
      ...warnings,
      ...(body.warnings ?? []),
      ...singularStresses(
        structure,
        outputs.flatMap(({ parts }) => parts),
        peaks,
      ),
    ],
  };
}

function checkIdealization({ plane, axisymmetric }: Elasticity, dimension: number): void {
  if (dimension === 3 && plane) fail(['physics', 'plane'], 'is for a 2D shape; remove it');
  if (dimension === 3 || plane || axisymmetric) return;
  fail(
    ['physics'],
    'a 2D shape needs "plane: stress" for a thin plate, "plane: strain" for a section of a long ' +
      'body, or "axisymmetric: true"',
  );
}

function buildOutput(
  { structure, system }: Body,
  { name, parts, structural = [], target }: OutputParts,
  flow?: Output,
): Output {
  const { domain, frames, scales } = structure;
  const path = ['outputs', name];
  // The solutions at two points are then not measured in the same unknowns.
  if (target && (domain.axisymmetric || !scales.every((own) => isConstant(own, 1)))) {
    fail(
      [...path, 'target'],
      'a parameter point is no target in a body that stretches or is axisymmetric; give a list ' +
        'of functions of position',
    );
  }
  const named = structural.map((quantity) => quantityParts(structure, system, quantity));
  const own = assembleOutput(
    domain,
    parts,
    path,
    named.flatMap(({ integrals }) => integrals),
  );
  const others = flow ? [...named, flow] : named;
  return {
    ...{ ...own, name, target },
    quadratic: frames.matrices(own.quadratic),
    linear: [...frames.vectors(own.linear), ...others.flatMap(({ linear }) => linear)],
    cancelled: [...own.cancelled, ...(flow?.cancelled ?? [])],
    constant: others.reduce((sum, { constant }) => add(sum, constant), own.constant),
  };
}

function solidData({ domain, problem, solids, scales, frames }: Structure): SolidData {
  return {
    kind: domain.axisymmetric ? 'axisymmetric' : problem.plane ? `plane-${problem.plane}` : 'solid',
    scales: scales.map(format),
    materials: solids.map(({ lambda, shear, depth }) => [lambda, shear, depth].map(format)),
    ...(domain.space.components.length > scales.length && {
      expansions: solids.map((own) =>
        [own.expansion!, own.stressFree!].map(({ expression }) => format(expression)),
      ),
    }),
    pieces: domain.shape.pieces,
    frames: frames.matrix,
  };
}
