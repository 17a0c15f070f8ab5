import { assembleDiffusion, assembleOutput, Domain, makeSpace, P1, P2 } from '@ritz/fem';
import type { AffineSystem } from '../affine-system.ts';
import type { Physics } from '../document/physics.ts';
import { readOutputs } from '../document/read-outputs.ts';
import { readPhysics } from '../document/read-physics.ts';
import type { ProblemDocument } from '../document/schema.ts';
import { UNKNOWN } from '../document/symbols.ts';
import { buildShape, type ShapeContext } from '../geometry/build-shape.ts';

/** Meshes a document's shape, and assembles its physics and outputs there. */
export function buildPhysics(
  document: ProblemDocument,
  physics: Physics,
  context: ShapeContext,
): Omit<AffineSystem, 'name' | 'parameters' | 'training'> {
  const { parameters, formula } = context;
  const problem = readPhysics(physics, formula);
  const outputs = readOutputs(document.outputs, { physics, parameters, formula });
  const shape = buildShape(document, context);
  const space = makeSpace(shape.mesh, {
    [UNKNOWN[physics.type]]: { P1, P2 }[physics.element ?? 'P2'],
  });
  const domain = new Domain(shape, space, parameters);
  const { warnings, ...system } = assembleDiffusion(domain, problem);
  return {
    ...system,
    unknowns: space.size,
    outputs: outputs.map(({ name, parts, target }) => ({
      name,
      target,
      ...assembleOutput(domain, parts, ['outputs', name]),
    })),
    warnings: [...shape.warnings, ...warnings],
  };
}
