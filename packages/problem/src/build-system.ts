import {
  describePoint,
  findUndefinedPoint,
  type Expression,
  type Parameter,
} from '@ritz/expression';
import { FieldError, formatPath, quote, type FieldPath } from '@ritz/input';
import type { AffineSystem, MatrixTerm, VectorTerm } from './affine-system.ts';
import { fileOf, formulasOf } from './document/affine-parts.ts';
import { inField, parameterBox, parseFormula } from './document/formulas.ts';
import type { MatrixEntry, ProblemSource, VectorEntry } from './document/schema.ts';
import { TRAINING_DEFAULTS } from './document/training.ts';
import { SystemFiles } from './system-files.ts';

/** Reads a checked document's files. A file used twice gives the same object: do not change it. */
export function buildSystem({ document, files: contents }: ProblemSource): AffineSystem {
  const { name, system, outputs = {}, training } = document;
  const parameters = parameterBox(document);
  const expression = definedExpressions(parameters);
  // These faults are found at once, so they come before the files.
  for (const [formula, path] of formulasOf(document)) expression(formula, path);

  const files = inField(
    ['system', 'operator', 0],
    () => new SystemFiles(contents, system.operator[0].matrix),
  );
  const term = (entry: MatrixEntry | VectorEntry, path: FieldPath): Omit<MatrixTerm, 'matrix'> => ({
    label: `${formatPath(path)} (${fileOf(entry)})`,
    coefficient: expression(entry.coefficient, path),
  });
  const matrixTerms = (entries: readonly MatrixEntry[] = [], ...list: FieldPath): MatrixTerm[] =>
    entries.map((entry, i) => ({
      ...term(entry, [...list, i]),
      matrix: inField([...list, i], () => files.matrix(entry.matrix)),
    }));
  const vectorTerms = (entries: readonly VectorEntry[] = [], ...list: FieldPath): VectorTerm[] =>
    entries.map((entry, i) => ({
      ...term(entry, [...list, i]),
      vector: inField([...list, i], () => files.vector(entry.vector, entry.column)),
    }));

  const { innerProduct } = system;
  return {
    name,
    parameters,
    unknowns: files.unknowns,
    operator: matrixTerms(system.operator, 'system', 'operator'),
    load: vectorTerms(system.load, 'system', 'load'),
    innerProduct:
      innerProduct === undefined
        ? undefined
        : inField(['system', 'innerProduct'], () => files.matrix(innerProduct)),
    outputs: Object.entries(outputs).map(([output, { quadratic, linear, constant = 0 }]) => ({
      name: output,
      quadratic: matrixTerms(quadratic, 'outputs', output, 'quadratic'),
      linear: vectorTerms(linear, 'outputs', output, 'linear'),
      constant: expression(constant, ['outputs', output, 'constant']),
    })),
    training: { ...TRAINING_DEFAULTS, ...training },
  };
}

/** Parses each formula once, and refuses one that has no value somewhere in the box. */
function definedExpressions(
  parameters: readonly Parameter[],
): (formula: number | string, path: FieldPath) => Expression {
  const variables = parameters.map(({ name }) => name);
  const known = new Map<number | string, Expression>();
  return (formula, path) => {
    let expression = known.get(formula);
    if (expression !== undefined) return expression;
    expression = parseFormula(formula, variables, path);
    const point = findUndefinedPoint(expression, parameters);
    if (point !== undefined) {
      throw new FieldError(
        '',
        path,
        `${quote(String(formula))} is undefined at ${describePoint(parameters, point)}; ` +
          "change it, or narrow the parameters' ranges",
      );
    }
    known.set(formula, expression);
    return expression;
  };
}
