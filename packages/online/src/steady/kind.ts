import { byParameter, outputNames, type ModelKind } from '@ritz/model';
import { FieldData, modelSize, ReducedModel } from '../reduced-model.ts';
import { checkField, checkModel } from './consistency.ts';
import { SteadySurrogate } from './surrogate.ts';

/** A(μ) u = f(μ), with one basis for the state and one for each output's adjoint. */
export const steady: ModelKind<ReducedModel, FieldData> = {
  schemas: { data: ReducedModel, field: FieldData },
  check: checkModel,
  checkField,
  describe(model) {
    const targets = model.outputs.flatMap(({ name, target }) =>
      target ? [[name, byParameter(model.parameters, (i) => target[i])] as const] : [],
    );
    return {
      outputs: outputNames(
        model.outputs.map(({ name }) => name),
        model.extremes,
      ),
      extremes: model.extremes?.map(({ name }) => name),
      targets: targets.length > 0 ? Object.fromEntries(targets) : undefined,
      size: modelSize(model),
      stability: { method: model.stability.method },
    };
  },
  open: (model) => new SteadySurrogate(model),
};
