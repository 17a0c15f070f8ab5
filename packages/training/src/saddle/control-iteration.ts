import {
  addScaled,
  analyzeIndefinite,
  diagonalMatrix,
  divideBy,
  dot,
  gather,
  type Ldl,
  linearCombination,
  multiply,
  scatter,
  SolveError,
  submatrix,
  type IndefiniteAnalysis,
  type SparseMatrix,
} from '@ritz/linalg';
import { Factorizer } from '../full/factorizer.ts';
import { newLdl } from '../full/memory.ts';
import type { Blocks } from '../prepare/prepared-system.ts';

/** b ← K⁻¹ b, to about this relative accuracy or better. */
export type Inverse = (b: Float64Array, accuracy: number) => void;

/** A whole optimality system takes eight times the state's operations, and four times its memory. */
const WORTHWHILE_FLOPS = 1e10;
const MOST_DIRECTIONS = 1000;

/** A change of the control, of unit length in the reduced Hessian, and its image under that. */
interface Direction {
  readonly direction: Float64Array;
  readonly image: Float64Array;
}

/**
 * Solves an optimality system of Stokes flow with a factorization of the state operator alone, by
 * conjugate gradients on the control. The cost's own block for the control is the preconditioner.
 * The directions are kept, so that later solves at the same point need few new ones.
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
    const ldl = (this.ldl ??= newLdl(analysis));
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

    const found: Direction[] = [];
    return (b, accuracy) => {
      const residual = complete(new Float64Array(b.length), b);
      const solution = new Float64Array(control.length);
      const follow = ({ direction, image }: Direction): void => {
        const length = dot(direction, residual);
        addScaled(solution, length, direction);
        addScaled(residual, -length, image);
      };
      const smoothed = (): Float64Array => {
        const copy = residual.slice();
        preconditioner.solve(copy);
        return copy;
      };
      const enough = accuracy * accuracy * dot(residual, smoothed());
      found.forEach(follow);
      const zero = new Float64Array(b.length);
      while (found.length < Math.min(MOST_DIRECTIONS, control.length)) {
        const direction = smoothed();
        if (!(dot(residual, direction) > enough)) break;
        for (let pass = 0; pass < 2; pass++)
          for (const old of found) addScaled(direction, -dot(old.image, direction), old.direction);
        const change = complete(scatter(zero.slice(), control, direction), zero);
        const length = Math.sqrt(-dot(direction, change));
        if (!(length > 0)) throw new SolveError('the cost is not convex in the control');
        found.push({ direction: divideBy(direction, length), image: divideBy(change, -length) });
        follow(found[found.length - 1]);
      }
      const x = scatter(zero, control, solution);
      complete(x, b);
      b.set(x);
    };
  }

  private stateOperator({ values }: SparseMatrix): SparseMatrix {
    const { places } = this;
    return { ...places, values: places.values.map((place) => (place ? values[place - 1] : 0)) };
  }
}
