import { boxCentre, evaluate } from '@ritz/expression';
import { modelSize, type StabilityData } from '@ritz/online';
import type { AffineSystem } from '@ritz/problem';
import { withPointwise } from '../extremes/pointwise.ts';
import { FullModel } from '../full/full-model.ts';
import type { GreedyGoal } from '../greedy.ts';
import { operatorChanges } from '../local/cutting.ts';
import { Reducer } from '../reduction/reducer.ts';
import { basisGoals } from '../reduction/strategies.ts';
import type { Reductor } from '../reductor.ts';
import { steady } from '../steady/reductor.ts';
import { setUp } from '../steady/set-up.ts';
import { stepFully } from './full-run.ts';
import { fixedParameters, ignoredMass, measureMass } from './mass.ts';
import { nearbyStep, stepSampling, stepSystem, withMass } from './step-system.ts';
import { withStores } from './stores.ts';

export const transient: Reductor<AffineSystem> = {
  start(given, checkpoint) {
    const { system, stores } = withStores(given);
    const { parameters, training } = system;
    const { step } = system.time!;
    const { prepared, operatorClass, full, sampling } = setUp(system, checkpoint);
    const { unknowns, operator, load, symmetric, kept } = prepared;
    const mass = measureMass(system.time!.mass, prepared.time!.mass, full, '"time"');
    const stability = operatorClass.stability(full, sampling);
    const centre = boxCentre(parameters);
    const massNorm = mass.reduce(
      (sum, { coefficient, norm }) => sum + Math.abs(evaluate(coefficient, centre)) * norm,
      0,
    );
    const known = new WeakMap<StabilityData, StabilityData>();
    const data = (): StabilityData => {
      const own = stability.data();
      return known.get(own) ?? known.set(own, withMass(own, mass.length)).get(own)!;
    };
    const ofParameters = (goal: GreedyGoal): GreedyGoal => ({
      tolerance: goal.tolerance,
      isFull: () => goal.isFull(),
      estimate: (point) => goal.estimate(point.slice(0, parameters.length)),
      extend: (point) => goal.extend(point.slice(0, parameters.length)),
    });
    // The inner product is by default the operator at the centre, whose α is then 1.
    const steps = stepSampling(system, 1 / massNorm);
    let reducer: Reducer;
    return {
      facts: {
        unknowns,
        terms: { operator: operator.length + mass.length, load: load.length },
        symmetric,
        guarantee: operatorClass.guarantee,
        stability: { method: stability.data().method },
      },
      warnings: ignoredMass(system, kept),
      sampling: steps,
      // A run's bound is not carried from one cell to the next, so no signal may cross a face.
      changes() {
        const slowest = mass.map((term) => ({ ...term, norm: term.norm / massNorm }));
        const fixed = fixedParameters(system);
        const all = operatorChanges([...full.operator.terms, ...slowest], system);
        return all.map((change, axis) => (fixed.includes(axis) ? change : 0));
      },
      goals() {
        const first = stepSystem(full, mass, step);
        const { machinery } = operatorClass;
        const model = new FullModel(
          first.system,
          machinery,
          full.journal,
          training.tolerance,
          first.operator,
          nearbyStep(centre, 1 / massNorm),
        );
        reducer = new Reducer(model, operatorClass, { data, goals: [] }, training);
        return {
          bases: basisGoals(reducer, training, parameters.length),
          others: stability.goals.map(ofParameters),
        };
      },
      size: () => modelSize(reducer.evaluator().state.system),
      finish() {
        const fixed = fixedParameters(system);
        const time = { step, masses: mass.length, fixed, ...(stores && { stores }) };
        const field = { ...reducer.field(unknowns), mesh: system.mesh };
        field.adjoints &&= field.adjoints.filter(({ output }) =>
          given.outputs.some(({ name }) => name === output),
        );
        return withPointwise(
          { data: { ...reducer.system(), time }, field },
          system,
          reducer,
          steps.samples,
        );
      },
    };
  },
  truth: steady.truth,
  runTruth: (system) => (schedule, visit) => stepFully(system, schedule, visit),
};
