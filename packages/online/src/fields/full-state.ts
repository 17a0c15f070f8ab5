import { evaluate } from '@ritz/expression';
import { addScaled } from '@ritz/linalg';
import { parseStored } from '../coefficients.ts';
import type { FieldData, ReducedModel } from '../reduced-model.ts';

/** A reduced state in the user's unknowns, with the values that are prescribed at `point`. */
export function fullState(
  model: ReducedModel,
  field: FieldData,
  coordinates: ArrayLike<number>,
  point: readonly number[],
): Float64Array {
  const values = new Float64Array(model.unknowns);
  for (let j = coordinates.length - 1; j >= 0; j--) {
    const [start, vector] = [field.starts?.[j] ?? 0, field.basis[j]];
    addScaled(values.subarray(start, start + vector.length), coordinates[j], vector);
  }
  for (const { coefficient, vector } of field.lifting) {
    addScaled(values, evaluate(parseStored(coefficient, model.parameters), point), vector);
  }
  return values;
}
