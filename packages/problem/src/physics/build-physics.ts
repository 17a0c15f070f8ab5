import { InputError } from '@ritz/errors';
import { Domain, type Space } from '@ritz/fem';
import { refineShape, type Shape } from '@ritz/mesh';
import type { BuiltSystem } from '../affine-system.ts';
import { cellLimit } from '../document/limits.ts';
import { readControl } from '../document/read-control.ts';
import { readFrequencies } from '../document/read-frequencies.ts';
import { readOutputs } from '../document/read-outputs.ts';
import { readTime } from '../document/read-time.ts';
import type { ProblemDocument } from '../document/schema.ts';
import { buildShape, type ShapeContext } from '../geometry/build-shape.ts';
import { BUILDERS } from './builders.ts';
import { withExtremes } from './extremes.ts';
import type { Physics } from './table.ts';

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
  const initial = readTime(document, formula);
  const time = initial && { step: document.time!.step, initial };
  const frequencies = readFrequencies(document);
  const mostCells = cellLimit(physics);
  const given = buildShape(document, context, mostCells);
  const shape = refine ? refined(given, mostCells) : given;
  return (pinned) => {
    let domain: Domain | undefined;
    const domainOf = (space: Space, own = shape): Domain =>
      (domain = new Domain(own, space, parameters, pinned));
    const system = BUILDERS[physics.type](physics as never, {
      ...context,
      shape,
      outputs,
      control,
      time,
      frequencies: frequencies.length > 0 ? frequencies : undefined,
      domainOf,
    });
    return { ...withExtremes(system, outputs, domain), assemblyLoss: domain?.algebra.loss };
  };
}

function refined(shape: Shape, mostCells: number): Shape {
  const cells = shape.pieces.length * 2 ** shape.mesh.dimension;
  if (cells <= mostCells) return refineShape(shape);
  throw new InputError(
    `refine: the mesh would have ${cells} cells, over the limit of ${mostCells}; leave it out`,
  );
}
