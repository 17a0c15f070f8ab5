import { evaluate, type Parameter } from '@ritz/expression';
import type { Field } from '@ritz/field';
import { addScaled, dot, gather, magnitudesOf, multiply, norm } from '@ritz/linalg';
import type { ErrorBoundAnswer } from '@ritz/model';
import type { StoredOperator } from './stored-operators.ts';
import { LOST_LENGTH } from '../extremes/quantity.ts';
import { parseStored } from '../coefficients.ts';

/** The reduced solution at a point, in full size. */
export interface Solution {
  readonly parameters: readonly Parameter[];
  readonly point: readonly number[];
  readonly values: Float64Array;
  /** Of each value, as `fullState` gives it. */
  readonly rounding?: Float64Array;
  readonly state: ErrorBoundAnswer['state'];
  /** A proved saddle point's bound for each block. */
  readonly blockErrors?: Float64Array;
  /** Beside a heat problem, the displacement's own `energyBound`. */
  readonly strainBound?: number;
  /** Likewise the temperature's own bound in X. */
  readonly heatBound?: number;
}

/** One that is not on a mesh has no location. */
export type DerivedField = Omit<Field, 'location' | 'components'> & Partial<Field>;

/** For each node or row, a bound of the length of the error in its values. */
function boundsOf(
  { components = 1, extraction, offset, mean, weights }: StoredOperator,
  { rounding, state }: Solution,
  at: (text: string) => number,
): Float64Array | undefined {
  if (!weights || !rounding) return undefined;
  const each = multiply(magnitudesOf(extraction), rounding.subarray(offset));
  addScaled(each, state.bound, weights);
  const level = mean.reduce(
    (sum, term) => sum + Math.abs(at(term.coefficient)) * dot(term.vector.map(Math.abs), each),
    0,
  );
  const bounds = new Float64Array(each.length / components);
  for (let k = 0; k < each.length; k++)
    bounds[Math.floor(k / components)] += (each[k] + level) ** 2;
  return bounds.map((square) => Math.sqrt(square) + LOST_LENGTH);
}

/** A block of the solution, such as a velocity or a control, with its own norm. */
export function derivedField(operator: StoredOperator, solution: Solution): DerivedField {
  const { components, extraction, offset, gram, scale, mean, blocks } = operator;
  const { state, blockErrors } = solution;
  const at = (text: string): number =>
    evaluate(parseStored(text, solution.parameters), solution.point);
  const given = multiply(extraction, solution.values.subarray(offset));
  const level = mean.reduce((sum, term) => sum + at(term.coefficient) * dot(term.vector, given), 0);
  const values = given.map((value) => value - level);
  let square = 0;
  for (let i = 0, count = components ?? 1; i < count; i++) {
    const component = values.filter((_, k) => k % count === i);
    square += dot(component, multiply(gram, component));
  }
  return {
    ...(components && { location: 'nodes', components }),
    values,
    bounds: boundsOf(operator, solution, at),
    norm: Math.sqrt(Math.max(square, 0)),
    normBound:
      at(scale) * (blocks && blockErrors ? norm(gather(blockErrors, blocks)) : state.bound),
  };
}
