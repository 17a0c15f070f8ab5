// The greedy's variants: which points each basis takes, and what it adds there.
import { addScaled } from '@ritz/linalg';
import type { TrainingSettings } from '@ritz/problem';
import type { Start } from '../full/operator.ts';
import { Snapshots } from '../full/snapshots.ts';
import type { Estimate, GreedyGoal } from '../greedy.ts';
import type { BasisGoal } from '../reductor.ts';
import type { Point } from '../sampling.ts';
import { Estimates } from './estimates.ts';
import { takeExactPoints } from './exact-points.ts';
import type { Reducer } from './reducer.ts';
import type { Space } from './space.ts';

/**
 * What an inexact snapshot gets wrong stays in the basis, and later vectors must make up for it. So it
 * may leave only a tenth of the tolerance, within these shares of the error that it sets out to mend.
 */
const [LEAST_SHARE, MOST_SHARE] = [1e-9, 0.03];

/**
 * Takes the first steps, and gives what the greedy is to grow. The state's basis comes first. Only
 * the first `given` parameters are the user's, and any others are 0 in a steady query.
 */
export function basisGoals(
  reducer: Reducer,
  settings: TrainingSettings,
  given?: number,
): BasisGoal[] {
  const { greedy, tolerance } = settings;
  const { outputs, parameters } = reducer.full.system;
  const snapshots = new Snapshots(reducer.full);
  const estimates = new Estimates(reducer, settings);
  const own = (sample: Point): Point => sample.slice(0, parameters.length);
  const { takesSteps } = reducer.full.machinery;
  const startIn = ({ basis }: Space, sample: Point, output?: number): Start => {
    const { need } =
      output === undefined ? estimates.state(sample) : estimates.adjoint(sample, output);
    const coordinates = estimates.coordinates(sample, output);
    return {
      size: basis.size,
      vector: basis.addCombination(new Float64Array(basis.rows), coordinates),
      share: Math.min(Math.max((0.1 * tolerance) / Math.min(need, 100), LEAST_SHARE), MOST_SHARE),
    };
  };

  takeExactPoints(reducer, snapshots, settings, given);

  const grow = (
    space: Space,
    take: (sample: Point) => Float64Array[],
    estimate: (sample: Point) => Estimate,
  ): GreedyGoal => ({
    tolerance,
    inexact: takesSteps,
    isFull: () => space.isFull(),
    extend: (sample) => space.step(take(sample), own(sample)),
    estimate,
  });
  const adjoints = reducer.adjoints.flatMap((space, k) => {
    if (space === undefined) return [];
    const take = (sample: Point): Float64Array[] => {
      const varied = outputs[k].target && sample.length > parameters.length;
      const target = varied ? sample.slice(parameters.length) : undefined;
      const starts = takesSteps
        ? { adjoint: startIn(space, sample, k), state: () => startIn(reducer.state, sample) }
        : undefined;
      return snapshots.adjoint(outputs[k], own(sample), target, starts);
    };
    const basis = grow(space, take, (sample) => estimates.adjoint(sample, k));
    return [{ ...basis, output: outputs[k].name }];
  });

  if (greedy === 'sensitivities') {
    const take = (sample: Point): Float64Array[] => snapshots.withSensitivities(own(sample));
    return [grow(reducer.state, take, (x) => estimates.withSensitivities(x)), ...adjoints];
  }
  if (greedy === 'projection-error') {
    const known = new Map<Point, Float64Array>();
    const take = (sample: Point): Float64Array[] => {
      const snapshot = known.get(sample) ?? snapshots.state(own(sample))[0];
      known.set(sample, snapshot);
      return [snapshot.slice()];
    };
    const estimate = (sample: Point): Estimate => {
      const bound = projectionError(reducer, take(sample)[0]);
      return { bound, need: Math.max(bound, estimates.inherited(sample)) };
    };
    return [grow(reducer.state, take, estimate), ...adjoints];
  }
  const state = grow(
    reducer.state,
    (sample) =>
      snapshots.state(own(sample), takesSteps ? startIn(reducer.state, sample) : undefined),
    (sample) => estimates.state(sample),
  );
  return greedy === 'one-sampling' ? [together([state, ...adjoints])] : [state, ...adjoints];
}

/** Every basis takes the point that any needs most. */
function together(goals: readonly GreedyGoal[]): GreedyGoal {
  const open = (): GreedyGoal[] => goals.filter((goal) => !goal.isFull());
  return {
    tolerance: goals[0].tolerance,
    inexact: goals[0].inexact,
    isFull: () => open().length === 0,
    extend: (sample) =>
      open()
        .map((goal) => goal.extend(sample))
        .includes(true),
    estimate: (sample) => {
      const all = goals.map((goal) => goal.estimate(sample));
      return {
        bound: Math.max(...all.map(({ bound }) => bound)),
        need: Math.max(...all.map(({ need }, k) => (goals[k].isFull() ? 0 : need))),
      };
    },
  };
}

function projectionError({ state, full }: Reducer, snapshot: Float64Array): number {
  const length = full.innerProduct.norm(snapshot);
  const inside = new Float64Array(snapshot.length);
  state.basis.addCombination(inside, state.basis.coordinates(snapshot));
  return full.innerProduct.norm(addScaled(snapshot, -1, inside)) / length || 0;
}
