import { findMinimum, variablesOf } from '@ritz/expression';
import { assembleOutput, type Domain } from '@ritz/fem';
import type { OutputParts } from '../document/read-outputs.ts';

const QUADRATIC_QUANTITIES: readonly string[] = ['enstrophy', 'dissipation'];

/** Whether an output's quadratic part is a sum of squares by its very form, at every point of the box. */
export function isSumOfSquares(domain: Domain, { name, parts, quantities }: OutputParts): boolean {
  const { parameters } = domain.algebra;
  const free = parts.filter(({ kind }) => kind !== 'misfit');
  return (
    assembleOutput(domain, free, ['outputs', name]).quadratic.length === 0 &&
    quantities.every(
      ({ name, factor: { expression } }) =>
        !QUADRATIC_QUANTITIES.includes(name) ||
        (variablesOf(expression).every((i) => i < parameters.length) &&
          findMinimum(expression, parameters).lower >= 0),
    )
  );
}
