import type { ModelKind } from '@ritz/model';
import { FieldData } from '../reduced-model.ts';
import { checkField, checkModel, demand } from '../steady/consistency.ts';
import { steady } from '../steady/kind.ts';
import { stepNames, TransientModel } from './data.ts';
import { StoringSurrogate } from './storing.ts';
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
    const shown = transient.describe(model).outputs.length;
    demand(
      !time.stores || (time.stores.length > 0 && time.stores.every((k) => k >= 0 && k < shown)),
      'time',
    );
    checkModel({ ...model, parameters: [...parameters, ...extras] }, time.masses);
  },
  checkField,
  describe(model) {
    const isSignal = signalsOf(model);
    const signals = model.parameters.filter((_, k) => isSignal[k]).map(({ name }) => name);
    const all = steady.describe(model);
    const outputs = all.outputs.slice(0, -2 * (model.time.stores?.length ?? 0) || undefined);
    return { ...all, outputs, time: { step: model.time.step, signals } };
  },
  open: (model) => new (model.time.stores ? StoringSurrogate : TransientSurrogate)(model),
};
