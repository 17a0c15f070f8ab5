import { InputError, unknownName } from '@ritz/errors';
import { wholeBox } from '@ritz/expression';
import { readPoint, type TargetFields, type Targets } from '@ritz/model';
import type { Evaluator } from './evaluator.ts';

/** A request's targets, checked, by output. */
export type TargetPoints = ReadonlyMap<string, readonly number[]> | undefined;

export function readTargets({ outputs, state }: Evaluator, targets?: Targets): TargetPoints {
  if (targets === undefined) return undefined;
  const misfits = outputs.filter(({ misfit }) => misfit).map(({ name }) => name);
  const box = wholeBox(state.system.parameters);
  return new Map(
    Object.entries(targets).map(([name, point]) => {
      if (misfits.includes(name)) return [name, readPoint(box, point, `targets.${name}`)];
      throw new InputError(
        misfits.length > 0
          ? `targets: ${unknownName('misfit output', name, misfits)}`
          : 'targets: no output of this model is a misfit to the solution at a parameter point',
      );
    }),
  );
}

/** Aims the evaluator, and describes the fields that stand for the given targets. */
export function aimAt(evaluator: Evaluator, points: TargetPoints): TargetFields | undefined {
  evaluator.aim(points && ((name) => points.get(name)));
  if (points === undefined) return undefined;
  const fields: TargetFields = {};
  for (const { name, misfit } of evaluator.outputs) {
    if (misfit && points.has(name))
      fields[name] = { norm: misfit.field.norm, normBound: misfit.field.bound };
  }
  return fields;
}
