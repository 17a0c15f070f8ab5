// The blocks of a saddle-point system, and the inner product that they suggest.
import { InputError } from '@ritz/errors';
import {
  diagonal,
  diagonalMatrix,
  linearCombination,
  rowIndices,
  submatrix,
  type SparseMatrix,
} from '@ritz/linalg';
import type { AffineSystem } from '@ritz/problem';
import type { Blocks, FlowUnknowns, PreparedMatrix } from './prepared-system.ts';
import { splitSymmetric } from './symmetry.ts';

/** `system` is an optimality system if it has a control. */
export function findBlocks(system: AffineSystem, kept: Int32Array): Blocks | undefined {
  const { pressure, control, unknowns } = system;
  if (pressure === undefined) return undefined;
  const [pressures, controls] = [new Set(pressure), new Set(control?.unknowns)];
  const where = (holds: (i: number) => boolean): Int32Array =>
    kept.map((_, place) => place).filter((place) => holds(kept[place]));
  const flow = (inHalf: (i: number) => boolean): FlowUnknowns => ({
    velocity: where((i) => inHalf(i) && !pressures.has(i) && !controls.has(i)),
    pressure: where((i) => inHalf(i) && pressures.has(i)),
  });
  return {
    state: flow((i) => !control || i < unknowns / 2),
    adjoint: control && flow((i) => i >= unknowns / 2),
    control: where((i) => controls.has(i)),
  };
}

/** Whether a term takes a driving stage's unknowns into the driven one's equations. */
export function couples({ matrix }: PreparedMatrix, firstDriver?: number): boolean {
  if (firstDriver === undefined) return false;
  return matrix.column.subarray(0, matrix.rowStart[firstDriver]).some((j) => j >= firstDriver);
}

/** Codes write the continuity equation with either sign. This gives it the one that is symmetric. */
export function withSymmetricSigns(system: AffineSystem, pressure: Int32Array): AffineSystem {
  const signs = new Float64Array(system.unknowns).fill(1);
  for (const i of pressure) signs[i] = -1;
  let agreement = 0;
  for (const { matrix } of system.operator) {
    const { symmetric, skew } = splitSymmetric(matrix);
    rowIndices(symmetric).forEach((i, k) => {
      if (signs[i] !== signs[symmetric.column[k]])
        agreement += Math.abs(symmetric.values[k]) - Math.abs(skew.values[k]);
    });
  }
  if (agreement >= 0) return system;
  return {
    ...system,
    operator: system.operator.map((term) => {
      const rows = rowIndices(term.matrix);
      const values = term.matrix.values.map((entry, k) => signs[rows[k]] * entry);
      return { ...term, matrix: { ...term.matrix, values } };
    }),
    load: system.load.map((term) => ({ ...term, vector: term.vector.map((x, i) => signs[i] * x) })),
  };
}

/**
 * From [[A, Bᵀ], [B, −C]]: A for the velocity, and for the pressure the diagonal of
 * B diag(A)⁻¹ Bᵀ + C, which is like a mass matrix over the viscosity.
 */
export function blockInnerProduct(
  operator: SparseMatrix,
  { pressure }: FlowUnknowns,
): SparseMatrix {
  const { rowStart, column, values } = operator;
  const own = diagonal(operator);
  const pressures = new Set(pressure);
  const weights = new Float64Array(own.length);
  for (const i of pressure) {
    weights[i] = Math.abs(own[i]);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      if (!pressures.has(column[k])) weights[i] += values[k] ** 2 / own[column[k]];
  }
  const rows = rowIndices(operator);
  const velocityOnly = values.map((entry, k) =>
    pressures.has(rows[k]) || pressures.has(column[k]) ? 0 : entry,
  );
  const everyRow = new Int32Array(own.length).map((_, i) => i);
  return linearCombination([
    [1, submatrix({ ...operator, values: velocityOnly }, everyRow)],
    [1, diagonalMatrix(weights)],
  ]);
}

export function checkSeparate(innerProduct: SparseMatrix, { pressure }: FlowUnknowns): void {
  const pressures = new Set(pressure);
  const { column, values } = innerProduct;
  const couples = (i: number, k: number): boolean =>
    values[k] !== 0 && pressures.has(i) !== pressures.has(column[k]);
  if (rowIndices(innerProduct).some(couples)) {
    throw new InputError(
      'system.innerProduct couples velocity and pressure; give one with a block for each, or leave it out',
    );
  }
}
