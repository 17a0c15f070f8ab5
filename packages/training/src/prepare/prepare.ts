import { InputError } from '@ritz/errors';
import { boxCentre, constant as number, evaluate, isConstant, wholeBox } from '@ritz/expression';
import {
  diagonal,
  diagonalMatrix,
  gather,
  linearCombination,
  submatrix,
  type SparseMatrix,
} from '@ritz/linalg';
import type { AffineSystem, MatrixTerm, Output } from '@ritz/problem';
import {
  blockInnerProduct,
  checkSeparate,
  couples,
  findBlocks,
  withSymmetricSigns,
} from './blocks.ts';
import { complianceFactor } from './compliance.ts';
import { findDirichletRows } from './dirichlet.ts';
import {
  doubtedVector,
  exactVector,
  liftedConstant,
  liftedLinear,
  liftedLoad,
  liftingDifference,
  liftingTerms,
} from './lifting.ts';
import { optimalitySystem } from './optimality.ts';
import { relativePieces } from './pieces.ts';
import type {
  Blocks,
  PreparedMatrix,
  PreparedOutput,
  PreparedSystem,
  PreparedVector,
} from './prepared-system.ts';
import { doubledSymmetric, prepareMatrix, splitSymmetric } from './symmetry.ts';

/** Takes Dirichlet conditions out of the user's system, and finds its symmetry and compliant outputs. */
export function prepare(given: AffineSystem): PreparedSystem {
  const system = asOneSystem(given);
  const { parameters, unknowns, subdomains, assemblyLoss, time, stages } = system;
  const { eliminated, penalties, groups } = findDirichletRows(system);
  const kept = new Int32Array(unknowns).map((_, i) => i).filter((i) => !eliminated.has(i));
  if (kept.length === 0)
    throw new InputError(
      'every unknown is prescribed, so nothing is left to solve for; refine the mesh',
    );
  const lifting = liftingTerms(system, groups);
  const unit = roundingUnit(system);

  const restrict = (x: Float64Array): Float64Array => (eliminated.size === 0 ? x : gather(x, kept));
  const vectors = (terms: readonly PreparedVector[]): PreparedVector[] =>
    terms
      .map(({ coefficient, vector, magnitude, worst }) => ({
        coefficient,
        ...(worst && { worst }),
        vector: restrict(vector),
        magnitude: restrict(magnitude),
      }))
      .filter(
        ({ coefficient, magnitude }) =>
          !isConstant(coefficient, 0) && magnitude.some((entry) => entry !== 0),
      );
  const matrices = (
    terms: readonly Omit<MatrixTerm, 'label'>[],
    pieces: readonly PreparedMatrix['pieces'][] = [],
  ): PreparedMatrix[] =>
    terms
      .map(({ coefficient, matrix, sign }, q) => ({
        ...prepareMatrix(coefficient, submatrix(matrix, kept), unit),
        // A saddle point's rows may have changed their signs since assembly.
        sign: system.pressure ? undefined : sign,
        pieces: pieces[q],
      }))
      .filter(({ coefficient, matrix }) => !isConstant(coefficient, 0) && matrix.values.length > 0);

  const centre = boxCentre(parameters);
  const atCentre = system.operator.map(({ coefficient }) => evaluate(coefficient, centre));
  const operator = matrices(system.operator, relativePieces(subdomains?.pieces, atCentre));
  if (operator.length === 0)
    throw new InputError('the operator is zero; give it a term that is not');
  const symmetric = operator.every(({ matrix, transposed }) => matrix === transposed);
  const blocks = findBlocks(system, kept);
  if (blocks && !symmetric) {
    throw new InputError(
      'the saddle-point operator is not symmetric, with either sign of its pressure rows; check the list of pressures, and take out convection',
    );
  }
  const load = vectors(liftedLoad(system, groups, lifting, unit));

  const prepareOutput = (output: Output): PreparedOutput => {
    const { name, target } = output;
    const shift = target ? liftingDifference(lifting, parameters) : lifting;
    const hessian = output.quadratic.map((term) => ({
      ...term,
      matrix: doubledSymmetric(term.matrix),
    }));
    const own = output.linear.map((term) => doubtedVector(term, unit));
    const gained = liftedLinear(hessian, shift);
    const constant = [
      { coefficient: output.constant, value: 1, allowance: 0 },
      ...(output.cancelled ?? []).map((coefficient) => ({
        coefficient,
        value: 0,
        allowance: assemblyLoss ?? 0,
      })),
      ...(output.doubts ?? []).map((coefficient) => ({ coefficient, value: 0, allowance: 1 })),
      ...liftedConstant(own, 1, shift, unit),
      ...liftedConstant(gained, 0.5, shift, unit),
    ];
    if (name === system.control?.cost)
      return {
        name,
        constant,
        quadratic: [],
        linear: [],
        compliance: number(-(system.control.scale ?? 1) / 2),
      };
    const [quadratic, linear] = [matrices(hessian), vectors([...own, ...gained])];
    const compliance =
      symmetric && quadratic.length === 0 && !target && !time
        ? complianceFactor(linear, load, parameters)
        : undefined;
    return { name, constant, quadratic, linear: compliance ? [] : linear, compliance, target };
  };

  // The inner product fixes the level of an enclosed flow's pressure, on which all cells must agree.
  const normAt = boxCentre(blocks ? wholeBox(parameters) : parameters);
  const firstDriver = stages && kept.filter((i) => i < stages.driven.unknowns).length;
  const uncoupled = operator.filter((term) => !couples(term, firstDriver));
  const innerProduct = system.innerProduct
    ? splitSymmetric(submatrix(withPenalties(system.innerProduct, penalties), kept)).symmetric
    : defaultInnerProduct(uncoupled, normAt, blocks);
  if (blocks) checkSeparate(innerProduct, blocks.state);
  return {
    parameters,
    unknowns,
    kept,
    lifting,
    symmetric,
    blocks,
    operator,
    load,
    innerProduct,
    unit,
    assemblyLoss,
    penalised: [...penalties.keys()],
    innerProductGiven: system.innerProduct !== undefined,
    viscous: system.viscous,
    stiffness: system.stiffness,
    firstDriver,
    penalty: system.control?.penalty && matrices(system.control.penalty),
    subdomains: subdomains && {
      tensors: subdomains.tensors,
      diffusion: prepareMatrix(
        number(1 / (subdomains.understated ?? 1)),
        submatrix(subdomains.diffusion, kept),
        unit,
      ),
      others: subdomains.others.flatMap((term) =>
        matrices([term]).map((own) => ({ ...own, written: term.written ?? term.coefficient })),
      ),
    },
    time: time && {
      mass: matrices(time.mass),
      lifted: vectors(liftedLinear(time.mass, lifting)),
      initial: vectors(
        liftedLinear(
          time.mass,
          time.initial.filter(({ coefficient }) => !isConstant(coefficient, 0)).map(exactVector),
        ),
      ),
    },
    mass: system.vibration && matrices(system.vibration.mass),
    outputs: system.outputs.map(prepareOutput),
  };
}

function asOneSystem(system: AffineSystem): AffineSystem {
  const { control, pressure } = system;
  if (control) return optimalitySystem(system, control);
  return pressure ? withSymmetricSigns(system, pressure) : system;
}

function defaultInnerProduct(
  operator: readonly PreparedMatrix[],
  centre: readonly number[],
  blocks?: Blocks,
): SparseMatrix {
  const sum = linearCombination(
    operator.map(({ coefficient, symmetricPart }) => [
      evaluate(coefficient, centre),
      symmetricPart,
    ]),
  );
  return blocks ? blockInnerProduct(sum, blocks.state) : sum;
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

/** A sum of m products loses at most m ε/2 of their magnitude: those of a row, then the terms' sum. */
function roundingUnit({ operator, outputs, unknowns, time, vibration }: AffineSystem): number {
  let [longest, overlap] = [0, 0];
  for (const terms of [
    [...operator, ...((time ?? vibration)?.mass ?? [])],
    ...outputs.map(({ quadratic }) => quadratic),
  ]) {
    const termsInRow = new Int32Array(unknowns);
    for (const { matrix } of terms) {
      const inColumn = new Int32Array(unknowns);
      for (let k = 0; k < matrix.column.length; k++) inColumn[matrix.column[k]]++;
      for (let i = 0; i < unknowns; i++) {
        const length = Math.max(inColumn[i], matrix.rowStart[i + 1] - matrix.rowStart[i]);
        longest = Math.max(longest, length);
        if (length > 0) overlap = Math.max(overlap, ++termsInRow[i]);
      }
    }
  }
  return ((longest + overlap + 16) * Number.EPSILON) / 2;
}
