import { UNDERFLOW } from '@ritz/expression';
import { addScaled, sumOfMagnitudes } from '@ritz/linalg';
import { Derivatives } from '@ritz/model';
import { CoefficientTable } from '../coefficients.ts';
import type { FieldData, ReducedModel } from '../reduced-model.ts';

/** A derived field's value sums no more of the state's values than this. */
const MORE_ROUNDINGS = 64;

/**
 * A reduced state in the user's unknowns, with the values that are prescribed at `point`. If the field
 * has weights, `rounding` bounds the round-off in each value, and in a short sum of them. With `along`,
 * it is the derivative with respect to that parameter.
 */
export function fullState(
  model: ReducedModel,
  field: FieldData,
  coordinates: ArrayLike<number>,
  point: readonly number[],
  along?: number,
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
  const derivatives = new Derivatives(along === undefined ? 0 : point.length);
  const table = new CoefficientTable(model.parameters, derivatives, model.assemblyLoss);
  const terms = table.add({ coefficients: lifting.map(({ coefficient }) => coefficient) });
  table.evaluate(point, along === undefined ? 0 : 1);
  const first = terms.start(along === undefined ? 0 : derivatives.first(along));
  lifting.forEach(({ vector }, l) => {
    addScaled(values, table.values[first + l], vector);
    const doubt = table.errors[first + l] + share * Math.abs(table.values[first + l]);
    for (let i = 0; rounding && i < vector.length; i++) rounding[i] += doubt * Math.abs(vector[i]);
  });
  return { values, rounding };
}
