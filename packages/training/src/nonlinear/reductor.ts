import { FieldError } from '@ritz/errors';
import { addScaled } from '@ritz/linalg';
import { HIERARCHICAL } from '@ritz/online';
import type { AffineSystem } from '@ritz/problem';
import type { Reductor } from '../reductor.ts';
import { Sampler } from '../sampling.ts';
import { storedOperator } from '../steady/field-operators.ts';
import { FullEquations } from './full-equations.ts';
import { checkCentre } from './roots.ts';
import { stepFully } from './runs.ts';
import { Trainer } from './trainer.ts';

export const nonlinear: Reductor<AffineSystem> = {
  start(system) {
    const { parameters, training, unknowns, mesh, fields } = system;
    if (training.exactAt?.length) {
      const fault = 'a nonlinear model cannot be made exact at a point; lower its tolerance';
      throw new FieldError('', ['training', 'exactAt'], fault);
    }
    const full = new FullEquations(system);
    checkCentre(full);
    const sampler = new Sampler(parameters, training.seed);
    let trainer: Trainer | undefined;
    return {
      facts: {
        unknowns,
        symmetric: false,
        guarantee: 'estimate',
        stability: { method: HIERARCHICAL },
      },
      sampling: {
        samples: sampler.trainingSet(training.samples),
        fresh: () => sampler.validationSet(training.samples),
      },
      goals: () => ({ bases: [(trainer = new Trainer(full))], others: [] }),
      get warnings() {
        return trainer?.warnings();
      },
      size: () => trainer?.data?.size ?? 0,
      finish: () => ({
        data: trainer!.finish(),
        field: { basis: trainer!.trial, mesh, operators: fields?.map(storedOperator) },
      }),
    };
  },

  truth(system, { answers, field }) {
    const full = new FullEquations(system);
    return (point, query) => {
      const state = full.solve(point);
      const outputs = full.outputs(point, state);
      const { fields } = answers.fieldArrays({ ...query, fields: ['state'], mesh: 'none' }, field);
      const { values, norm, normBound } = fields.state;
      return {
        outputs,
        state: { norm, error: full.norm(addScaled(state, -1, values)), bound: normBound },
      };
    };
  },

  runTruth(system) {
    const full = new FullEquations(system);
    return (schedule, visit) => {
      let k = 0;
      for (const { point, values, step } of stepFully(full, schedule))
        visit(k++, full.outputs(point, values, step));
    };
  },
};
