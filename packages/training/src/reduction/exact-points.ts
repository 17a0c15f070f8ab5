// The points at which a model is to be exact, with its first two derivatives.
import { wholeBox } from '@ritz/expression';
import { readPoint } from '@ritz/model';
import type { TrainingSettings } from '@ritz/problem';
import type { FullModel } from '../full/full-model.ts';
import type { Snapshots } from '../full/snapshots.ts';
import type { Point } from '../sampling.ts';
import type { Space } from './space.ts';

interface Bases {
  readonly full: FullModel;
  readonly state: Space;
  readonly adjoints: readonly (Space | undefined)[];
}

/** The most steps that `exactAt` takes of a basis. They come on top of `maxSize`. */
export function exactSteps({ exactAt = [] }: TrainingSettings): number {
  return exactAt.reduce((sum, { targets = {} }) => sum + 1 + Object.keys(targets).length, 0);
}

/**
 * Takes the bases' first steps. Each term of a Hessian's bound has the error of the state, of a
 * sensitivity or of the adjoint as a factor, so these three are enough. A misfit is least at its
 * target, where its adjoint is zero.
 */
export function takeExactPoints(
  { full, state, adjoints }: Bases,
  snapshots: Snapshots,
  { exactAt = [] }: TrainingSettings,
  given = full.system.parameters.length,
): void {
  const { outputs, parameters } = full.system;
  const box = wholeBox(parameters.slice(0, given));
  const takeState = (point: Point): void => {
    if (!state.isFull()) state.step(snapshots.withSensitivities(point), point);
  };
  for (const { target } of outputs) if (target) takeState(target);

  exactAt.forEach((query, k) => {
    const field = `training.exactAt[${k}]`;
    const read = (named: typeof query.parameters, key: string): Point => {
      const values = readPoint(box, named, `${field}.${key}`);
      return parameters.map((_, i) => values[i] ?? 0);
    };
    const point = read(query.parameters, 'parameters');
    const targets = new Map<string, Point>();
    for (const [name, target] of Object.entries(query.targets ?? {}))
      targets.set(name, read(target, `targets.${name}`));
    if (parameters.some(({ min, max }, i) => point[i] < min || point[i] > max)) return;
    [...targets.values(), point].forEach(takeState);
    adjoints.forEach((space, j) => {
      if (space?.isFull() === false)
        space.step(snapshots.adjoint(outputs[j], point, targets.get(outputs[j].name)), point);
    });
  });
}
