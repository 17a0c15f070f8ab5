import type { Matrix as Rows } from '@ritz/optimize';
import { dense } from '../dense.ts';

/** With its diagonal scaled to 1, a Hessian is flat along an eigenvalue below this. */
const FLAT = 1e-6;
/** A variable takes part in a flat direction if its entry there is above this. */
const PART = 0.01;

/** The variables that can change together with no change of the objective, to second order. */
export function undetermined(hessian: Rows): number[] {
  if (hessian.length === 0) return [];
  const { EigenvalueDecomposition, Matrix } = dense();
  const scales = hessian.map((row, i) => Math.sqrt(Math.abs(row[i])) || 1);
  const scaled = new Matrix(hessian.map((row, i) => row.map((h, j) => h / scales[i] / scales[j])));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(scaled, {
    assumeSymmetric: true,
  });
  const flat = [...hessian.keys()].filter((k) => Math.abs(realEigenvalues[k]) < FLAT);
  return [...hessian.keys()].filter((i) =>
    flat.some((k) => Math.abs(eigenvectorMatrix.get(i, k)) > PART),
  );
}
