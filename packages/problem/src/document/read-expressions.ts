// Outputs that are expressions of the parameters and of earlier outputs. No physics sees them.
import { quote } from '@ritz/errors';
import { variablesOf } from '@ritz/expression';
import type { ExpressionOutput } from '../affine-system.ts';
import { outputsOf } from './affine-parts.ts';
import { formulaReader } from './definitions.ts';
import { fail } from './formulas.ts';
import type { ProblemDocument } from './schema.ts';

const KEYS = ['expression', 'unit', 'description'];

export function readExpressions(document: ProblemDocument): ExpressionOutput[] {
  const names = Object.keys(document.outputs ?? {});
  const formula = formulaReader(document);
  return names.flatMap((name, place) => {
    const parts = outputsOf(document, name);
    const [entry, path] = parts.find(([{ expression }]) => expression !== undefined) ?? [];
    if (!entry || !path) return [];
    const remedy = 'make that an output of its own, and use its name in the expression';
    if (parts.length > 1) fail(path, `an expression does not go with other parts; ${remedy}`);
    const stray = Object.keys(entry).find((key) => !KEYS.includes(key));
    if (stray) fail([...path, stray], `does not go with "expression"; ${remedy}`);
    const at = [...path, 'expression'];
    const expression = formula(entry.expression!, at, names);
    const last = (variablesOf(expression).at(-1) ?? -1) - document.parameters.length;
    if (last === place) fail(at, 'uses its own name; it can use only the outputs before it');
    if (last > place) fail(at, `${quote(names[last])} comes later; move it above this output`);
    return { name, place, expression };
  });
}

/** The document with just the outputs that come from the solution. */
export function withoutExpressions(document: ProblemDocument): ProblemDocument {
  const outputs = Object.entries(document.outputs ?? {}).filter(([, parts]) =>
    [parts].flat().every(({ expression }) => expression === undefined),
  );
  return { ...document, outputs: Object.fromEntries(outputs) };
}
