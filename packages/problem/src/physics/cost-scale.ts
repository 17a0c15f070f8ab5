// The Hessian of a control problem's cost, measured in the inner product.
import { describePoint, evaluate, type Parameter } from '@ritz/expression';
import {
  addScaled,
  analyze,
  Cholesky,
  Lanczos,
  linearCombination,
  multiply,
  submatrix,
  type SparseMatrix,
} from '@ritz/linalg';
import type { Output } from '../affine-system.ts';
import { fail } from '../document/formulas.ts';

/** The box's centre and some corners. */
const MOST_SAMPLES = 9;
/** A negative curvature under this share of the positive one is not looked for. */
const CONVEXITY = 1e-3;

/**
 * The Hessian's norm in the `state` unknowns, as a power of two. Dividing the cost by it makes state
 * and adjoint alike in size, whatever the units.
 */
export function costScale(
  cost: Output,
  innerProduct: SparseMatrix,
  state: Int32Array,
  centre: readonly number[],
): number {
  if (cost.quadratic.length === 0 || state.length === 0) return 1;
  const apply = hessianIn(cost, innerProduct, state)(centre);
  const norm = new Lanczos(state.length).spectralRadius(apply, 0.05);
  return norm > 1e-300 ? 2 ** Math.round(Math.log2(norm)) : 1;
}

/** Refuses a cost that curves downwards in the `free` unknowns at one of the first samples. */
export function checkConvex(
  cost: Output,
  innerProduct: SparseMatrix,
  free: Int32Array,
  { parameters, samples }: { parameters: readonly Parameter[]; samples: readonly number[][] },
): void {
  const [lanczos, hessianAt] = [new Lanczos(free.length), hessianIn(cost, innerProduct, free)];
  for (const point of samples.slice(0, MOST_SAMPLES)) {
    const apply = hessianAt(point);
    const norm = lanczos.spectralRadius(apply, 0.2);
    const { value } = lanczos.largest((x) => {
      const image = x.slice();
      apply(image);
      addScaled(x, -1 / norm, image);
    }, CONVEXITY);
    if (value <= 1 + CONVEXITY) continue;
    fail(
      ['outputs', cost.name],
      `the cost is not convex at ${describePoint(parameters, point)}, so it may have no least ` +
        'value; write it as squares with positive factors, plus linear terms',
    );
  }
}

/** For a point, x ← G⁻¹ H G⁻ᵀ x, where the inner product on these unknowns is G Gᵀ. */
function hessianIn(
  { quadratic }: Output,
  innerProduct: SparseMatrix,
  unknowns: Int32Array,
): (point: readonly number[]) => (x: Float64Array) => void {
  const terms = quadratic.map(({ matrix }) => submatrix(matrix, unknowns));
  const gram = submatrix(innerProduct, unknowns);
  const factor = new Cholesky(analyze(gram));
  if (!factor.factor(gram.values)) {
    fail(
      ['physics'],
      'the operator is not coercive at the centre of the box, which control needs; check the sign ' +
        'of any reaction or transfer, and that a Dirichlet control leaves some boundary fixed',
    );
  }
  return (point) => {
    const hessian = linearCombination(
      terms.map((matrix, q) => [2 * evaluate(quadratic[q].coefficient, point), matrix]),
    );
    return (x) => {
      factor.solveUpper(x);
      x.set(multiply(hessian, x));
      factor.solveLower(x);
    };
  };
}
