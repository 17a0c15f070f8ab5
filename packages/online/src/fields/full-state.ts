import { UNDERFLOW } from '@ritz/expression';
import { addScaled, sumOfMagnitudes } from '@ritz/linalg';
import { Derivatives } from '@ritz/model';
import { CoefficientTable } from '../coefficients.ts';
import type { FieldData, ReducedModel } from '../reduced-model.ts';

/** A derived field's value sums no more of the state's values than this. */
const MORE_ROUNDINGS = 64;

/**
 * A reduced state in the user's unknowns, with the values that are prescribed at `point`. If the field
 * has weights, `rounding` bounds the round-off in each value, and in a short sum of them.
 */
export function fullState(
  model: ReducedModel,
  field: FieldData,
  coordinates: ArrayLike<number>,
  point: readonly number[],
): { values: Float64Array; rounding?: Float64Array } {
  const { basis, starts, lifting, weights } = field;
  const values = new Float64Array(model.unknowns);
  for (let j = coordinates.length - 1; j >= 0; j--) {
    const start = starts?.[j] ?? 0;
    addScaled(values.subarray(start, start + basis[j].length), coordinates[j], basis[j]);
  }
  const share = (coordinates.length + lifting.length + MORE_ROUNDINGS) * Number.EPSILON;
  // A vector of the basis has unit length, so none of its entries exceeds its weight.
  const magnitude = share * sumOfMagnitudes(coordinates);
  const rounding = weights?.map((weight) => magnitude * weight + UNDERFLOW);
  if (lifting.length === 0) return { values, rounding };
  const table = new CoefficientTable(model.parameters, new Derivatives(0), model.assemblyLoss);
  table.add({ coefficients: lifting.map(({ coefficient }) => coefficient) });
  table.evaluate(point, 0);
  lifting.forEach(({ vector }, l) => {
    addScaled(values, table.values[l], vector);
    const doubt = table.errors[l] + share * Math.abs(table.values[l]);
    for (let i = 0; rounding && i < vector.length; i++) rounding[i] += doubt * Math.abs(vector[i]);
  });
  return { values, rounding };
}
