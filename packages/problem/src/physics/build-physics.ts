import { FieldError, InputError } from '@ritz/errors';
import { describePoint, findMinimum, type Parameter } from '@ritz/expression';
import {
  assembleDiffusion,
  assembleOutput,
  Domain,
  makeSpace,
  P1,
  P2,
  type Space,
} from '@ritz/fem';
import { refineShape, type Shape } from '@ritz/mesh';
import type { BuiltSystem } from '../affine-system.ts';
import { cellLimit } from '../document/limits.ts';
import type { Physics } from '../document/physics.ts';
import { readControl } from '../document/read-control.ts';
import { readOutputs } from '../document/read-outputs.ts';
import { readPhysics, type BernoulliConstants } from '../document/read-physics.ts';
import type { ProblemDocument } from '../document/schema.ts';
import { UNKNOWN } from '../document/symbols.ts';
import { buildShape, type ShapeContext } from '../geometry/build-shape.ts';
import { buildScalarControl } from './build-scalar-control.ts';
import { buildStokes } from './build-stokes.ts';
import { meshData } from './mesh-data.ts';
import type { Setting } from './setting.ts';

/** Meshes a document's shape. The result assembles on it, for the whole box or at one point. */
export function buildPhysics(
  document: ProblemDocument,
  physics: Physics,
  context: ShapeContext,
  refine: boolean,
): (pinned?: readonly number[]) => BuiltSystem {
  const { parameters, formula } = context;
  const outputs = readOutputs(document, { physics, parameters, formula });
  const control = readControl(physics, outputs, context);
  const mostCells = cellLimit(physics);
  const given = buildShape(document, context, mostCells);
  const shape = refine ? refined(given, mostCells) : given;
  return (pinned) => {
    let domain: Domain | undefined;
    const domainOf = (space: Space): Domain =>
      (domain = new Domain(shape, space, parameters, pinned));
    const system = assemble(physics, { ...context, shape, outputs, control, domainOf });
    return { ...system, assemblyLoss: domain!.algebra.loss };
  };
}

function assemble(physics: Physics, setting: Setting): BuiltSystem {
  const { shape, outputs, control, parameters, formula, domainOf } = setting;
  if (physics.type === 'stokes') return buildStokes(physics, setting);
  const problem = readPhysics(physics, formula);
  if (problem.flow) checkFlow(problem.flow, parameters);
  if (control)
    return buildScalarControl({ ...problem, element: physics.element }, control, setting);
  const space = makeSpace(shape.mesh, {
    [UNKNOWN[physics.type]]: { P1, P2 }[physics.element ?? 'P2'],
  });
  const domain = domainOf(space);
  const { warnings, ...system } = assembleDiffusion(domain, problem);
  return {
    ...system,
    unknowns: space.size,
    outputs: outputs.map(({ name, parts, target }) => ({
      name,
      target,
      ...assembleOutput(domain, parts, ['outputs', name]),
    })),
    mesh: meshData(shape, space.components[0], problem.flow),
    warnings: [...shape.warnings, ...warnings],
  };
}

function checkFlow({ density, speed }: BernoulliConstants, parameters: readonly Parameter[]): void {
  const positive = [
    [density, ['physics', 'density']],
    [speed, ['physics', 'freeStream', 'speed']],
  ] as const;
  for (const [expression, path] of positive) {
    const { point, value } = findMinimum(expression, parameters);
    if (value > 0) continue;
    const where = describePoint(parameters, point);
    throw new FieldError('', path, `must be positive, but is ${value} at ${where}`);
  }
}

function refined(shape: Shape, mostCells: number): Shape {
  const cells = shape.pieces.length * 2 ** shape.mesh.dimension;
  if (cells <= mostCells) return refineShape(shape);
  throw new InputError(
    `refine: the mesh would have ${cells} cells, over the limit of ${mostCells}; leave it out`,
  );
}
