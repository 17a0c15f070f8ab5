// With u = G(μ) + w for the prescribed values G, the load of w is f − A G, and an output's linear
// part gains H G and its constant ½ GᵀHG + lᵀG.
import {
  format,
  ONE,
  ratio,
  substitute,
  subtract,
  times,
  UNDERFLOW,
  variablesOf,
  type Expression,
  type Parameter,
} from '@ritz/expression';
import { addScaled, type SparseMatrix } from '@ritz/linalg';
import { targetNames } from '@ritz/online';
import type { AffineSystem, VectorTerm } from '@ritz/problem';
import type { DirichletGroup } from './dirichlet.ts';
import type { PreparedScalar, PreparedVector } from './prepared-system.ts';

/** One term of G, and the operator's terms whose diagonal balances the load in its rows. */
export interface LiftingTerm extends PreparedVector {
  readonly held: readonly number[];
}

export function exactVector({ coefficient, vector }: Omit<VectorTerm, 'label'>): PreparedVector {
  return { coefficient, vector, magnitude: vector.map(Math.abs) };
}

/** Every bound allows for `unit` times a vector's magnitude, so that is where its doubt goes. */
export function doubtedVector(term: Omit<VectorTerm, 'label'>, unit: number): PreparedVector {
  const own = exactVector(term);
  if (term.doubt === undefined) return own;
  return { ...own, magnitude: addScaled(own.magnitude, 1 / unit, term.doubt), worst: term.worst };
}

export function liftingTerms(
  { load, unknowns, prescribed }: AffineSystem,
  groups: readonly DirichletGroup[],
): LiftingTerm[] {
  if (prescribed) return prescribed.values.map((term) => ({ ...exactVector(term), held: [] }));
  return groups
    .flatMap(({ held, divisor, rows }) =>
      load.map(({ coefficient, vector: f }) => {
        const { scale, shape } = ratio(coefficient, divisor);
        const [vector, magnitude] = [0, 1].map(() => new Float64Array(unknowns));
        for (const { index, pivot } of rows) {
          if (scale === 0 || f[index] === 0) continue;
          vector[index] = (scale * f[index]) / pivot;
          magnitude[index] = Math.abs(vector[index]) + UNDERFLOW + UNDERFLOW / Math.abs(pivot);
        }
        return { coefficient: shape, vector, magnitude, held };
      }),
    )
    .filter(({ magnitude }) => magnitude.some((entry) => entry !== 0));
}

/** G(μ) − G(target), the target's parameters being variables after the box's. */
export function liftingDifference(
  lifting: readonly PreparedVector[],
  parameters: readonly Parameter[],
): PreparedVector[] {
  const names = targetNames(parameters);
  const atTarget = (theta: Expression): Expression =>
    substitute(theta, (node) => ({
      ...node,
      ...names[node.index],
      index: parameters.length + node.index,
    }));
  return lifting
    .filter(({ coefficient }) => variablesOf(coefficient).length > 0)
    .map((g) => ({ ...g, coefficient: subtract(g.coefficient, atTarget(g.coefficient)) }));
}

/** What cancels by the choice of G is left out, since 1e30 − 1e30 would not cancel in doubles. */
export function liftedLoad(
  { load, operator }: AffineSystem,
  groups: readonly DirichletGroup[],
  lifting: readonly LiftingTerm[],
  unit: number,
): PreparedVector[] {
  const own = load.map((term) => {
    const vector = term.vector.slice();
    for (const { rows } of groups) for (const { index } of rows) vector[index] = 0;
    return doubtedVector({ ...term, vector }, unit);
  });
  const moved = lifting.flatMap((g) =>
    operator.flatMap(({ coefficient, matrix }, q) =>
      image(coefficient, -1, matrix, g, g.held.includes(q)),
    ),
  );
  return [...own, ...mergeAlike(moved)];
}

/** The terms of H G. */
export function liftedLinear(
  quadratic: readonly { coefficient: Expression; matrix: SparseMatrix }[],
  lifting: readonly PreparedVector[],
): PreparedVector[] {
  return mergeAlike(
    lifting.flatMap((g) =>
      quadratic.flatMap(({ coefficient, matrix }) => image(coefficient, 1, matrix, g, false)),
    ),
  );
}

/** The terms of `share · lᵀG`. */
export function liftedConstant(
  linear: readonly PreparedVector[],
  share: number,
  lifting: readonly PreparedVector[],
  unit: number,
): PreparedScalar[] {
  return lifting
    .flatMap((g) =>
      linear.map((l) => {
        let [sum, lost, magnitude] = [0, 0, 0];
        g.vector.forEach((entry, i) => {
          const term = entry * l.vector[i] - lost;
          lost = sum + term - sum - term;
          sum += term;
          if (g.magnitude[i] > 0 && l.magnitude[i] > 0)
            magnitude += g.magnitude[i] * l.magnitude[i] + UNDERFLOW;
        });
        return {
          coefficient: times(l.coefficient, g.coefficient),
          value: share * sum,
          allowance: 2 * unit * magnitude,
        };
      }),
    )
    .filter(({ allowance }) => allowance > 0);
}

/** No term, if the matrix does not touch the prescribed values. */
function image(
  coefficient: Expression,
  sign: number,
  a: SparseMatrix,
  g: PreparedVector,
  withoutDiagonal: boolean,
): PreparedVector[] {
  if (a.column.every((j) => g.magnitude[j] === 0)) return [];
  const { scale, shape } = ratio(times(coefficient, g.coefficient), ONE);
  const vector = new Float64Array(a.rows);
  const magnitude = new Float64Array(a.rows);
  for (let i = 0; i < a.rows; i++) {
    for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++) {
      const j = a.column[k];
      if (g.magnitude[j] === 0 || a.values[k] === 0 || (withoutDiagonal && j === i)) continue;
      const entry = sign * scale * a.values[k];
      vector[i] += entry * g.vector[j];
      // Twice, for the rounding here and for that in the vector's later use.
      magnitude[i] += 2 * (Math.abs(entry) + UNDERFLOW) * g.magnitude[j] + UNDERFLOW;
    }
  }
  return [{ coefficient: shape, vector, magnitude }];
}

function mergeAlike(terms: readonly PreparedVector[]): PreparedVector[] {
  const merged = new Map<string, PreparedVector>();
  for (const term of terms) {
    const first = merged.get(format(term.coefficient));
    if (first === undefined) {
      merged.set(format(term.coefficient), term);
    } else {
      addScaled(first.vector, 1, term.vector);
      addScaled(first.magnitude, 1, term.magnitude);
    }
  }
  return [...merged.values()];
}
