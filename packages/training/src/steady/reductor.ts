import { addScaled, gather } from '@ritz/linalg';
import { modelSize, type FieldData } from '@ritz/online';
import type { AffineSystem } from '@ritz/problem';
import { withPointwise } from '../extremes/pointwise.ts';
import { fieldOperators } from './field-operators.ts';
import { directSolver } from '../full/full-problem.ts';
import { normIn } from '../full/inner-product.ts';
import { operatorChanges } from '../local/cutting.ts';
import { prepare } from '../prepare/prepare.ts';
import { Reducer } from '../reduction/reducer.ts';
import { basisGoals } from '../reduction/strategies.ts';
import type { Reduction, Reductor } from '../reductor.ts';
import { setUp, type Setup } from './set-up.ts';

export const steady = {
  start(system, checkpoint, setup: Setup = setUp(system, checkpoint)): Reduction {
    const { prepared, operatorClass, full, sampling } = setup;
    const { unknowns, operator, load, lifting, symmetric } = prepared;
    const stability = operatorClass.stability(full, sampling);
    let reducer: Reducer;
    return {
      get facts() {
        return {
          unknowns,
          terms: { operator: operator.length, load: load.length },
          symmetric,
          guarantee: operatorClass.guarantee,
          stability: { method: stability.data().method },
        };
      },
      get unproved() {
        return stability.unproved;
      },
      get warnings() {
        const isZero = load.length + lifting.length === 0;
        const own = isZero ? ['the load is zero everywhere, so the solution is too'] : [];
        return [...own, ...(stability.warnings ?? [])];
      },
      weakness: stability.weakness,
      sampling,
      changes: () => operatorChanges(full.operator.terms, system),
      goals() {
        reducer = new Reducer(full, operatorClass, stability, system.training);
        return { bases: basisGoals(reducer, system.training), others: stability.goals };
      },
      size: () => modelSize(reducer.evaluator().state.system),
      finish() {
        const operators = fieldOperators(system, prepared, operatorClass.blockNorms?.());
        const { mesh, control } = system;
        const field = { ...reducer.field(unknowns), mesh, operators, cost: control?.cost };
        return withPointwise({ data: reducer.system(), field }, system, reducer, sampling.samples);
      },
    };
  },

  truth(system, { answers, field }) {
    const { kept, penalised, innerProduct } = prepare(system);
    const solve = directSolver(system);
    // Without its operators, `state` is the whole solution, an adjoint included.
    const whole: FieldData = { ...(field as FieldData), operators: [] };
    return (point, query) => {
      const { state, outputs } = solve(point);
      const { fields } = answers.fieldArrays({ ...query, fields: ['state'], mesh: 'none' }, whole);
      const { values, norm, normBound } = fields.state;
      const difference = addScaled(state, -1, values);
      // The penalty would magnify the last digit of a prescribed value beyond all else.
      for (const i of penalised) difference[i] = 0;
      const error = normIn(innerProduct, gather(difference, kept));
      return { outputs, state: { norm, error, bound: normBound } };
    };
  },
} satisfies Reductor<AffineSystem>;
