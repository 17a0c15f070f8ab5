// What a document gives, with the field to name if it is at fault.
import { FieldError, type FieldPath } from '@ritz/errors';
import type { Expression } from '@ritz/expression';

/** One of the document's expressions. Its variables after the parameters are known by name. */
export interface Datum {
  readonly expression: Expression;
  readonly path: FieldPath;
}

/** One entry for each axis. */
export interface Listed<T> {
  readonly entries: readonly T[];
  readonly path: FieldPath;
}

export function perAxis<T>({ entries, path }: Listed<T>, dimension: number): readonly T[] {
  if (entries.length === dimension) return entries;
  const fault = `needs ${dimension} entries, one for each axis of the shape, not ${entries.length}`;
  throw new FieldError('', path, fault);
}

export function variableIndices(expression: Expression): Map<string, number> {
  if (expression.kind === 'constant') return new Map();
  if (expression.kind === 'variable') return new Map([[expression.name, expression.index]]);
  if (expression.kind !== 'binary') return variableIndices(expression.argument);
  return new Map([...variableIndices(expression.left), ...variableIndices(expression.right)]);
}
