import { Domain, pinchWarnings, type Space } from '@ritz/fem';
import type { Shape } from '@ritz/mesh';
import type { BuiltSystem } from '../affine-system.ts';
import { cellLimit } from '../document/limits.ts';
import { readControl } from '../document/read-control.ts';
import { readFrequencies } from '../document/read-frequencies.ts';
import { readOutputs } from '../document/read-outputs.ts';
import { readTime } from '../document/read-time.ts';
import type { ProblemDocument } from '../document/schema.ts';
import { TRAINING_DEFAULTS } from '../document/training.ts';
import { buildShape, type ShapeContext } from '../geometry/build-shape.ts';
import { BUILDERS } from './builders.ts';
import { withExtremes } from './extremes.ts';
import type { Physics } from './table.ts';

type Assemble = (shape: Shape, pinned?: readonly number[]) => { built: BuiltSystem; space?: Space };

/** Meshes a document's shape. `assemble` works on that or a finer one, for the whole box or at one point. */
export function buildPhysics(
  document: ProblemDocument,
  physics: Physics,
  context: ShapeContext,
): { shape: Shape; assemble: Assemble } {
  const { parameters, formula } = context;
  const outputs = readOutputs(document, { physics, parameters, formula });
  const control = readControl(physics, outputs, context);
  const initial = readTime(document, formula);
  const time = initial && { step: document.time!.step, initial };
  const frequencies = readFrequencies(document);
  const isRound = 'axisymmetric' in physics && physics.axisymmetric;
  const given = buildShape(document, context, cellLimit(physics));
  const degrees = new WeakMap<Shape, Map<string, number>>();
  const assemble: Assemble = (shape, pinned) => {
    if (!degrees.has(shape)) degrees.set(shape, new Map());
    const domains: Domain[] = [];
    const domainOf = (space: Space, own = shape): Domain => {
      domains.push(new Domain(own, space, parameters, pinned, isRound));
      return domains.at(-1)!;
    };
    const system = BUILDERS[physics.type](physics as never, {
      ...context,
      shape,
      outputs,
      tolerance: document.training?.tolerance ?? TRAINING_DEFAULTS.tolerance,
      degrees: degrees.get(shape)!,
      control,
      time,
      frequencies: frequencies.length > 0 ? frequencies : undefined,
      domainOf,
    });
    const domain = domains.at(-1);
    const built = {
      ...withExtremes(system, outputs, domain),
      warnings: [
        ...(system.warnings ?? []),
        ...domains.flatMap(({ warnings }) => [...warnings]),
        ...(domain && !pinned ? pinchWarnings(domain) : []),
      ],
      assemblyLoss: domain && Math.max(...domains.map(({ algebra }) => algebra.loss)),
    };
    return { built, space: domain?.space };
  };
  return { shape: given, assemble };
}
