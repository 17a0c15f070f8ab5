import { describePoint, evaluate, type Parameter } from '@ritz/expression';
import { FieldError } from '@ritz/input';
import {
  addScaled,
  analyze,
  Cholesky,
  Lanczos,
  multiply,
  SharedPattern,
  submatrix,
  type SparseMatrix,
} from '@ritz/linalg';
import type { Output } from '../affine-system.ts';

/** The box's centre and some corners. */
const MOST_SAMPLES = 5;
/** A negative curvature under this share of the positive one is not looked for. */
const CONVEXITY = 1e-3;

/**
 * The norm of the cost's Hessian in the `free` unknowns, as a power of two. Dividing the cost by it
 * makes state and adjoint alike in size, whatever the units. Refuses a cost that is not convex.
 */
export function costScale(
  { name, quadratic }: Output,
  innerProduct: SparseMatrix,
  free: Int32Array,
  { parameters, samples }: { parameters: readonly Parameter[]; samples: readonly number[][] },
): number {
  const terms = quadratic.map(({ matrix }) => submatrix(matrix, free));
  if (terms.every(({ values }) => values.length === 0)) return 1;
  const gram = submatrix(innerProduct, free);
  const factor = new Cholesky(analyze(gram));
  if (!factor.factor(gram.values)) {
    const fault = 'the operator is not coercive at the centre of the box, which control needs';
    throw new FieldError('', ['physics'], `${fault}; check the sign of the reaction or transfer`);
  }
  const [lanczos, shared] = [new Lanczos(free.length), new SharedPattern(terms)];
  const norms = samples.slice(0, MOST_SAMPLES).map((point) => {
    const hessian = shared.combine(
      terms.map((matrix, q) => [2 * evaluate(quadratic[q].coefficient, point), matrix]),
    );
    const apply = (sign: number, shift: number) => (x: Float64Array) => {
      const given = x.slice();
      factor.solveUpper(x);
      x.set(multiply(hessian, x).map((entry) => sign * entry));
      factor.solveLower(x);
      addScaled(x, shift, given);
    };
    const norm = lanczos.spectralRadius(apply(1, 0), 0.05);
    if (lanczos.largest(apply(-1, norm), CONVEXITY).value <= (1 + CONVEXITY) * norm) return norm;
    throw new FieldError(
      '',
      ['outputs', name],
      `the cost is not convex in the state at ${describePoint(parameters, point)}, so it may have ` +
        'no least value; write it as squares with positive factors, plus linear terms',
    );
  });
  return norms[0] > 0 ? 2 ** Math.round(Math.log2(norms[0])) : 1;
}
