import { addScaled } from '@ritz/linalg';
import type { FieldQuery } from '@ritz/model';
import { describeFields } from '../fields/mesh-fields.ts';
import type { NonlinearField } from './data.ts';
import type { ReducedEquations } from './equations.ts';

/** A state in full size. */
export function combine(
  functions: readonly Float64Array[],
  coordinates: ArrayLike<number>,
  length: number,
): Float64Array {
  const sum = new Float64Array(length);
  for (let j = 0; j < coordinates.length; j++) addScaled(sum, coordinates[j], functions[j]);
  return sum;
}

export function fieldsOf(
  query: FieldQuery,
  data: NonlinearField,
  system: ReducedEquations,
  point: readonly number[],
  coordinates: Float64Array,
  bound: number,
): ReturnType<typeof describeFields> {
  const { parameters, unknowns } = system.data;
  const values = combine(data.basis, coordinates, unknowns);
  const state = { norm: system.norm(coordinates), bound };
  return describeFields(query, { parameters, point, values, state }, { ...data, lifting: [] });
}
