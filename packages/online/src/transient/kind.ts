import type { ModelKind } from '@ritz/model';
import { FieldData } from '../reduced-model.ts';
import { checkField, checkModel, demand } from '../steady/consistency.ts';
import { steady } from '../steady/kind.ts';
import { stepNames, TransientModel } from './data.ts';
import { signalsOf, TransientSurrogate } from './surrogate.ts';

/** M(μ) u′ + A(μ) u = f(μ), by backward Euler. Queries about a point give its steady state. */
export const transient: ModelKind<TransientModel, FieldData> = {
  schemas: { data: TransientModel, field: FieldData },
  check(model) {
    const { parameters, operator, outputs, stability, time } = model;
    const extras = stepNames(parameters).map((name) => ({
      name,
      min: 0,
      max: 1,
      scale: 'linear' as const,
    }));
    demand(
      time.masses < operator.coefficients.length && stability.method !== 'interpolation',
      'time',
    );
    demand(
      outputs.every(({ target, compliance }) => !target && !compliance),
      'time',
    );
    checkModel({ ...model, parameters: [...parameters, ...extras] }, time.masses);
  },
  checkField,
  describe(model) {
    const isSignal = signalsOf(model);
    const signals = model.parameters.filter((_, k) => isSignal[k]).map(({ name }) => name);
    return { ...steady.describe(model), time: { step: model.time.step, signals } };
  },
  open: (model) => new TransientSurrogate(model),
};
