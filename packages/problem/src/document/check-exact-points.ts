import { unknownName, type FieldPath } from '@ritz/errors';
import type { Parameter } from '@ritz/expression';
import { outputsOf } from './affine-parts.ts';
import { fail } from './formulas.ts';
import type { ProblemDocument } from './schema.ts';

/** Each entry of `training.exactAt` must be a query that the model could answer. */
export function checkExactPoints(
  document: ProblemDocument,
  parameters: readonly Parameter[],
): void {
  const misfits = Object.keys(document.outputs ?? {}).filter((name) =>
    outputsOf(document, name).some(
      ([{ target }]) => typeof target === 'object' && !Array.isArray(target),
    ),
  );
  document.training?.exactAt?.forEach((query, k) => {
    const path = ['training', 'exactAt', k];
    checkPoint(query.parameters, [...path, 'parameters'], parameters);
    for (const [name, target] of Object.entries(query.targets ?? {})) {
      if (!misfits.includes(name))
        fail([...path, 'targets', name], unknownName('misfit output', name, misfits));
      checkPoint(target, [...path, 'targets', name], parameters);
    }
  });
}

function checkPoint(
  point: Record<string, number>,
  path: FieldPath,
  parameters: readonly Parameter[],
): void {
  const names = parameters.map(({ name }) => name);
  const stray = Object.keys(point).find((name) => !names.includes(name));
  if (stray !== undefined) fail([...path, stray], unknownName('parameter', stray, names));
  for (const { name, min, max, default: usual } of parameters) {
    const value = Object.hasOwn(point, name) ? point[name] : usual;
    if (value === undefined) fail(path, `the parameter "${name}" is missing; give each a value`);
    if (value < min || value > max)
      fail([...path, name], `${value} is outside the parameter's range, ${min} to ${max}`);
  }
}
