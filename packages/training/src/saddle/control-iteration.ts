import {
  addScaled,
  analyzeIndefinite,
  diagonalMatrix,
  dot,
  gather,
  Ldl,
  linearCombination,
  multiply,
  scatter,
  SolveError,
  submatrix,
  type IndefiniteAnalysis,
  type SparseMatrix,
} from '@ritz/linalg';
import { Factorizer } from '../full/factorizer.ts';
import type { Blocks } from '../prepare/blocks.ts';
import type { Inverse } from './solver.ts';

/** A whole optimality system takes eight times the state's operations, and four times its memory. */
const WORTHWHILE_FLOPS = 1e10;
const MOST_ITERATIONS = 1000;

/**
 * Solves an optimality system of Stokes flow with a factorization of the state operator alone, by
 * conjugate gradients on the control. The cost's own block for the control is the preconditioner.
 */
export class ControlIteration {
  readonly isWorthwhile: boolean;
  private readonly state: Int32Array;
  private readonly adjoint: Int32Array;
  private readonly control: Int32Array;
  /** The state operator's pattern, with the place of each entry among the whole system's values. */
  private readonly places: SparseMatrix;
  private readonly analysis?: IndefiniteAnalysis;
  private ldl?: Ldl;

  constructor(typical: SparseMatrix, { state, adjoint, control }: Required<Blocks>) {
    [this.state, this.adjoint] = [state, adjoint].map(({ velocity, pressure }) =>
      Int32Array.from([...velocity, ...pressure]).sort(),
    );
    this.control = control;
    const numbered = { ...typical, values: typical.values.map((_, k) => k + 1) };
    this.places = linearCombination([
      [1, submatrix(numbered, this.adjoint, this.state)],
      [1, diagonalMatrix(new Float64Array(this.state.length))],
    ]);
    // A scalar state's operator need not be symmetric, and is small beside a flow's.
    if (state.pressure.length > 0) this.analysis = analyzeIndefinite(this.stateOperator(typical));
    this.isWorthwhile = (this.analysis?.flops ?? 0) > WORTHWHILE_FLOPS;
  }

  invert(matrix: SparseMatrix): Inverse {
    const { control, analysis } = this;
    if (analysis === undefined) throw new Error('only a flow is solved by iteration');
    const ldl = (this.ldl ??= new Ldl(analysis));
    if (!ldl.factor(this.stateOperator(matrix).values))
      throw new SolveError('the operator is singular');
    const penalty = submatrix(matrix, control);
    const preconditioner = new Factorizer([penalty]).definite([[1, penalty]]);
    if (preconditioner === undefined) throw new SolveError('the cost is not convex in the control');

    /** Fills in x's state and adjoint, and gives what is left of the control's equation. */
    const complete = (x: Float64Array, b: Float64Array): Float64Array => {
      const residual = (rows: Int32Array): Float64Array =>
        addScaled(gather(b, rows), -1, gather(multiply(matrix, x), rows));
      for (const [rows, unknowns] of [
        [this.adjoint, this.state],
        [this.state, this.adjoint],
      ]) {
        const part = residual(rows);
        ldl.solve(part);
        scatter(x, unknowns, part);
      }
      return residual(control);
    };

    return (b, accuracy) => {
      const [x, zero] = [0, 1].map(() => new Float64Array(b.length));
      const residual = complete(x, b);
      let direction: Float64Array = new Float64Array(control.length);
      for (let k = 0, first = 0, last = Infinity; k < MOST_ITERATIONS; k++) {
        const smoothed = residual.slice();
        preconditioner.solve(smoothed);
        const product = dot(residual, smoothed);
        first ||= product;
        if (!(product > accuracy * accuracy * first)) break;
        direction = addScaled(smoothed, product / last, direction);
        last = product;
        const step = scatter(new Float64Array(b.length), control, direction);
        const change = complete(step, zero);
        const length = -product / dot(direction, change);
        addScaled(x, length, step);
        addScaled(residual, length, change);
      }
      b.set(x);
    };
  }

  private stateOperator({ values }: SparseMatrix): SparseMatrix {
    const { places } = this;
    return { ...places, values: places.values.map((place) => (place ? values[place - 1] : 0)) };
  }
}
