import { boxCentre } from '@ritz/expression';
import {
  addScaled,
  analyzeIndefinite,
  diagonal,
  diagonalMatrix,
  dot,
  multiply,
  SharedPattern,
  solveChecked,
  SolveError,
  type SparseMatrix,
} from '@ritz/linalg';
import type { WeightedMatrices } from '../full/factorizer.ts';
import { newLdl } from '../full/memory.ts';
import { coefficientsAt, type FullSolver } from '../full/operator.ts';
import type { Blocks, PreparedMatrix, PreparedSystem } from '../prepare/prepared-system.ts';
import { ControlIteration, type Inverse } from './control-iteration.ts';
import { constantOn, freePressures } from './free-pressure.ts';

export interface SaddleFactor extends FullSolver {
  /** Unchecked, and good to a few digits. */
  solveRoughly(b: Float64Array): Float64Array;
}

const FULL_ACCURACY = 1e-13;
const ROUGH_ACCURACY = 1e-4;

/** Solves a symmetric saddle-point system at any parameter point. */
export class SaddleSolver {
  /** The constants that the operator does not see. Solutions are orthogonal to them in X. */
  readonly kernel: readonly Float64Array[];
  private readonly shared: SharedPattern;
  private readonly values: Float64Array;
  /** Holds one unknown of each free pressure, which changes no solution but its constant. */
  private readonly pin: SparseMatrix;
  private readonly invert: (matrix: SparseMatrix) => Inverse;

  /** `iterate` chooses how an optimality system is solved; by default its cost does. */
  constructor(
    private readonly system: PreparedSystem,
    blocks: Blocks,
    iterate?: boolean,
  ) {
    const { operator, kept, parameters, innerProduct } = system;
    const free = freePressures(system, blocks);
    const weights = diagonal(innerProduct);
    this.kernel = free.map((block) => constantOn(block, kept.length));
    this.pin = diagonalMatrix(new Float64Array(kept.length));
    for (const [first] of free) this.pin.values[first] = -weights[first];
    this.shared = new SharedPattern([this.pin, ...operator.map(({ matrix }) => matrix)]);
    this.values = new Float64Array(this.shared.pattern.column.length);
    const typical = this.combine(operator, coefficientsAt(operator, boxCentre(parameters)));
    const { adjoint } = blocks;
    const iteration =
      adjoint && free.length === 0 && iterate !== false
        ? new ControlIteration(typical, { ...blocks, adjoint })
        : undefined;
    this.invert =
      iteration && (iterate ?? iteration.isWorthwhile)
        ? (matrix) => iteration.invert(matrix)
        : directInverse(typical);
  }

  factor(terms: readonly PreparedMatrix[], theta: Float64Array): SaddleFactor {
    const matrix = this.combine(terms, theta);
    const inverse = this.invert(matrix);
    const solve = (b: Float64Array): Float64Array =>
      this.inQuotient(b, (source) =>
        solveChecked(matrix, (x) => inverse(x, FULL_ACCURACY), source),
      );
    return {
      solve,
      solveTransposed: solve,
      solveRoughly: (b) =>
        this.inQuotient(b, (source) => {
          inverse(source, ROUGH_ACCURACY);
          return source;
        }),
    };
  }

  private combine(terms: readonly PreparedMatrix[], theta: Float64Array): SparseMatrix {
    const sum: WeightedMatrices = terms.map(({ matrix }, q) => [theta[q], matrix]);
    return this.shared.combine([[1, this.pin], ...sum], this.values);
  }

  private inQuotient(b: Float64Array, solve: (b: Float64Array) => Float64Array): Float64Array {
    const pairs = this.kernel.map((one) => [one, multiply(this.system.innerProduct, one)]);
    const source = b.slice();
    for (const [one, mass] of pairs) addScaled(source, -dot(one, source) / dot(one, mass), mass);
    const x = solve(source);
    for (const [one, mass] of pairs) addScaled(x, -dot(mass, x) / dot(one, mass), one);
    return x;
  }
}

function directInverse(typical: SparseMatrix): (matrix: SparseMatrix) => Inverse {
  const ldl = newLdl(analyzeIndefinite(typical));
  return ({ values }) => {
    if (!ldl.factor(values)) throw new SolveError('the operator is singular');
    return (b) => ldl.solve(b);
  };
}
