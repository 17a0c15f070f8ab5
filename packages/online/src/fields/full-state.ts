import { evaluate } from '@ritz/expression';
import { addScaled } from '@ritz/linalg';
import { parseStored } from '../coefficients.ts';
import type { State } from '../steady/state.ts';
import type { FieldData, ReducedModel } from '../reduced-model.ts';

/** The reduced state in the user's unknowns, for a state that has been moved to `point`. */
export function fullState(
  model: ReducedModel,
  field: FieldData,
  state: State,
  point: readonly number[],
): Float64Array {
  const { size, coordinates } = state.solve().equation;
  const values = new Float64Array(model.unknowns);
  for (let j = size - 1; j >= 0; j--) addScaled(values, coordinates[0][j], field.basis[j]);
  for (const { coefficient, vector } of field.lifting) {
    addScaled(values, evaluate(parseStored(coefficient, model.parameters), point), vector);
  }
  return values;
}
