import { formatPath } from '@ritz/errors';
import { isConstant, type Expression } from '@ritz/expression';
import { outputsOf } from '../../document/affine-parts.ts';
import type { ProblemDocument } from '../../document/schema.ts';
import type { NonlinearEquations } from '../../nonlinear-system.ts';

const NOT_ABSOLUTE = /^((°|º|deg(rees?)?) ?[cf]|celsius|fahrenheit|℃|℉)$/i;
const OF_THE_SOLUTION = ['value', 'mean', 'max', 'min'];

/** Warns of u⁴ where an output says that u is no absolute temperature. */
export function celsiusWarnings(
  document: ProblemDocument,
  { terms }: NonlinearEquations,
): string[] {
  const radiating = terms.find(({ fluxes }) => fluxes.some(radiates));
  const [entry, path] =
    outputsOf(document).find(
      ([own]) =>
        NOT_ABSOLUTE.test(own.unit ?? '') &&
        own.constant === undefined &&
        Object.entries(own).some(([key, text]) => OF_THE_SOLUTION.includes(key) && text === 'u'),
    ) ?? [];
  if (!radiating || !entry) return [];
  return [
    `${formatPath(radiating.path)} has u^4, but ${formatPath(path!)} gives u in ${entry.unit}; ` +
      'radiation needs absolute temperatures, such as (u + 273.15)^4',
  ];
}

function radiates(node: Expression): boolean {
  if (node.kind === 'negate' || node.kind === 'call') return radiates(node.argument);
  if (node.kind !== 'binary') return false;
  const { operator, left, right } = node;
  const isOfU = operator === '^' && left.kind === 'variable' && left.name === 'u';
  return (isOfU && isConstant(right, 4)) || radiates(left) || radiates(right);
}
