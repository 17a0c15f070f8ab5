import { evaluate, type Expression } from '@ritz/expression';
import { addScaled, unpackColumns, type PackedColumns } from '@ritz/linalg';
import { parseAllStored } from '../coefficients.ts';
import type { Sum } from '../reduced-model.ts';
import { stepNames, type TransientModel } from './data.ts';

/** A sum's own coefficients, whose variables are the parameters, s and i. */
export function coefficientsOf(
  { parameters }: TransientModel,
  { coefficients }: Sum,
): Expression[] {
  const extras = stepNames(parameters).map((name) => ({ name }));
  return parseAllStored(coefficients, [...parameters, ...extras]);
}

export function valuesAt(
  coefficients: readonly Expression[],
  variables: readonly number[],
): number[] {
  return coefficients.map((theta) => evaluate(theta, variables));
}

/** The first `count` columns of Σ_q weights_q M_q, cut or filled to a `height`. */
export function combined(
  columns: PackedColumns,
  weights: readonly number[],
  { count, height }: { count: number; height: number },
): number[][] {
  const all = unpackColumns(columns);
  return Array.from({ length: count }, (_, j) => {
    const sum = new Float64Array(height);
    weights.forEach((weight, q) => {
      const column = all[j * weights.length + q].subarray(0, height);
      addScaled(sum.subarray(0, column.length), weight, column);
    });
    return [...sum];
  });
}
