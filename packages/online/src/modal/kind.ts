import type { ModelKind } from '@ritz/model';
import { checkEquation, checkTerms, demand } from '../steady/consistency.ts';
import { steady } from '../steady/kind.ts';
import { ModalField, ModalModel, modalSize, modeCount } from './data.ts';
import { ModalSurrogate } from './surrogate.ts';

/** A steady model with the lowest modes of A(μ) v = λ M(μ) v beside it. */
export const modal: ModelKind<ModalModel, ModalField> = {
  schemas: { data: ModalModel, field: ModalField },
  check(model) {
    const { modes, outputs, parameters, definite, stability } = model;
    const { frequencies, mass, equation, anchor } = modes;
    const part = 'modes';
    steady.check(model);
    demand(definite && stability.method !== 'interpolation', part);
    checkTerms(mass, part, parameters);
    const terms = mass.coefficients.length;
    demand(terms > 0 && mass.merged === undefined && equation.trial === undefined, part);
    demand(anchor.weights.length === terms && anchor.weights.every((weight) => weight > 0), part);
    const loads = equation.source.allowance.length;
    checkEquation({ ...model, state: equation }, equation, part, loads, terms);
    demand(equation.steps[0] >= modeCount(modes), part);
    demand(
      frequencies.every(({ name }) => outputs.some((output) => output.name === name)),
      part,
    );
  },
  checkField(field, model) {
    steady.checkField(field, model);
    demand(field.modes.length === model.modes.equation.size, 'field');
    demand(
      field.modes.every(({ length }) => length === model.unknowns),
      'field',
    );
  },
  describe: (model) => ({ ...steady.describe(model), size: modalSize(model) }),
  open: (model) => new ModalSurrogate(model),
};
