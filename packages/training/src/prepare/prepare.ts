import { boxCentre, evaluate, isConstant } from '@ritz/expression';
import { InputError } from '@ritz/input';
import {
  diagonal,
  diagonalMatrix,
  linearCombination,
  submatrix,
  transpose,
  type SparseMatrix,
} from '@ritz/linalg';
import type { AffineSystem, MatrixTerm, Output } from '@ritz/problem';
import { complianceFactor } from './compliance.ts';
import { findDirichletRows } from './dirichlet.ts';
import { exactVector, liftedConstant, liftedLinear, liftedLoad, liftingTerms } from './lifting.ts';
import type {
  PreparedMatrix,
  PreparedOutput,
  PreparedSystem,
  PreparedVector,
} from './prepared-system.ts';
import { prepareMatrix, splitSymmetric } from './symmetry.ts';

/** Takes Dirichlet conditions out of the user's system, and finds its symmetry and compliant outputs. */
export function prepare(system: AffineSystem): PreparedSystem {
  const { parameters, unknowns } = system;
  const { eliminated, penalties, groups } = findDirichletRows(system);
  const kept = new Int32Array(unknowns).map((_, i) => i).filter((i) => !eliminated.has(i));
  const lifting = liftingTerms(system, groups);
  const unit = roundingUnit(system);

  const restrict = (x: Float64Array): Float64Array =>
    eliminated.size === 0 ? x : new Float64Array(kept).map((i) => x[i]);
  const vectors = (terms: readonly PreparedVector[]): PreparedVector[] =>
    terms
      .map(({ coefficient, vector, magnitude }) => ({
        coefficient,
        vector: restrict(vector),
        magnitude: restrict(magnitude),
      }))
      .filter(
        ({ coefficient, magnitude }) =>
          !isConstant(coefficient, 0) && magnitude.some((entry) => entry !== 0),
      );
  const matrices = (terms: readonly MatrixTerm[]): PreparedMatrix[] =>
    terms
      .map(({ coefficient, matrix }) => prepareMatrix(coefficient, submatrix(matrix, kept), unit))
      .filter(({ coefficient, matrix }) => !isConstant(coefficient, 0) && matrix.values.length > 0);

  const operator = matrices(system.operator);
  if (operator.length === 0)
    throw new InputError('the operator is zero; give it a term that is not');
  const symmetric = operator.every(({ matrix, transposed }) => matrix === transposed);
  const load = vectors(liftedLoad(system, groups, lifting));

  const prepareOutput = (output: Output): PreparedOutput => {
    const { name } = output;
    const hessian = output.quadratic.map((term) => ({
      ...term,
      matrix: linearCombination([
        [1, term.matrix],
        [1, transpose(term.matrix)],
      ]),
    }));
    const own = output.linear.map(exactVector);
    const gained = liftedLinear(hessian, lifting);
    const constant = [
      { coefficient: output.constant, value: 1, allowance: 0 },
      ...liftedConstant(own, 1, lifting, unit),
      ...liftedConstant(gained, 0.5, lifting, unit),
    ];
    const [quadratic, linear] = [matrices(hessian), vectors([...own, ...gained])];
    const compliance =
      symmetric && quadratic.length === 0 ? complianceFactor(linear, load, parameters) : undefined;
    return { name, constant, quadratic, linear: compliance ? [] : linear, compliance };
  };

  const centre = boxCentre(parameters);
  const innerProduct = system.innerProduct
    ? splitSymmetric(submatrix(withPenalties(system.innerProduct, penalties), kept)).symmetric
    : linearCombination(
        operator.map(({ coefficient, symmetricPart }) => [
          evaluate(coefficient, centre),
          symmetricPart,
        ]),
      );
  return {
    parameters,
    kept,
    lifting,
    symmetric,
    operator,
    load,
    innerProduct,
    unit,
    penalised: [...penalties.keys()],
    innerProductGiven: system.innerProduct !== undefined,
    outputs: system.outputs.map(prepareOutput),
  };
}

/** Without them the operator's norm would be 1e30. A larger inner product's bounds hold in the given one too. */
function withPenalties(
  innerProduct: SparseMatrix,
  penalties: ReadonlyMap<number, number>,
): SparseMatrix {
  const missing = diagonal(innerProduct).map((entry, i) =>
    Math.max((penalties.get(i) ?? entry) - entry, 0),
  );
  return linearCombination([
    [1, innerProduct],
    [1, diagonalMatrix(missing)],
  ]);
}

/** A sum of m products loses at most m ε/2 of their magnitude. */
function roundingUnit({ operator, outputs, unknowns }: AffineSystem): number {
  let longest = 0;
  for (const { matrix } of [...operator, ...outputs.flatMap(({ quadratic }) => quadratic)]) {
    const inColumn = new Int32Array(unknowns);
    for (const j of matrix.column) inColumn[j]++;
    for (let i = 0; i < unknowns; i++)
      longest = Math.max(longest, inColumn[i], matrix.rowStart[i + 1] - matrix.rowStart[i]);
  }
  return ((longest + operator.length + 16) * Number.EPSILON) / 2;
}
