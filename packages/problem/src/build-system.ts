import { FieldError, quote } from '@ritz/errors';
import {
  describePoint,
  findUndefinedPoint,
  variablesOf,
  type Expression,
  type Parameter,
} from '@ritz/expression';
import type { Shape } from '@ritz/mesh';
import type { AffineSystem, BuiltSystem } from './affine-system.ts';
import { buildMatrices } from './build-matrices.ts';
import { formulaReader } from './document/definitions.ts';
import { parameterBox, type FormulaReader } from './document/formulas.ts';
import { cellLimit, LIMITS } from './document/limits.ts';
import { nonlinearOptions } from './document/nonlinear-training.ts';
import { readExpressions, withoutExpressions } from './document/read-expressions.ts';
import type { ProblemSource } from './document/schema.ts';
import { withDefaultOptions } from './document/training.ts';
import { buildShape, type ShapeContext } from './geometry/build-shape.ts';
import { buildPhysics } from './physics/build-physics.ts';
import { celsiusWarnings } from './physics/diffusion/celsius.ts';

/** The affine system of a checked document. */
export function buildSystem(source: ProblemSource): AffineSystem {
  const expressions = readExpressions(source.document);
  const document = withoutExpressions(source.document);
  const { name, system, physics, training } = document;
  const context = contextOf(source);
  const complete = (built: BuiltSystem): AffineSystem => ({
    ...(built.time && { kind: 'transient' }),
    ...(built.vibration && { kind: 'modal' }),
    name,
    parameters: context.parameters,
    ...built,
    ...(expressions.length > 0 && { expressions }),
    warnings: shortList([
      ...(built.warnings ?? []),
      ...(built.nonlinear ? celsiusWarnings(document, built.nonlinear) : []),
    ]),
    training: withDefaultOptions(
      built.nonlinear ? nonlinearOptions(training) : training,
      built.unknowns,
    ),
  });
  if (!physics) return complete(buildMatrices(document, system!, context));
  const { shape, assemble } = buildPhysics(document, physics, context);
  const on = (shape: Shape): AffineSystem => {
    const { built, space } = assemble(shape);
    return {
      ...complete(built),
      assembledAt: (point) => complete(assemble(shape, point).built),
      meshed: space && (() => ({ shape, space, mostCells: cellLimit(physics), on })),
    };
  };
  return on(shape);
}

/** Every list of jobs and of models repeats the warnings, so their number has a limit. */
function shortList(warnings: readonly string[]): string[] {
  const distinct = [...new Set(warnings)];
  const more = distinct.splice(LIMITS.warnings).length;
  return more > 0 ? [...distinct, `${more} more warnings are not shown`] : distinct;
}

/** The mesh and maps of a checked document, unless it gives matrices. Nothing is assembled. */
export function shapeOf(source: ProblemSource): Shape | undefined {
  const { physics } = source.document;
  return physics && buildShape(source.document, contextOf(source), cellLimit(physics));
}

function contextOf({ document, files }: ProblemSource): ShapeContext {
  const parameters = parameterBox(document);
  return { parameters, formula: definedOnBox(formulaReader(document), parameters), files };
}

/** Reads each function of the parameters once, and refuses one that has no value somewhere in the box. */
function definedOnBox(read: FormulaReader, parameters: readonly Parameter[]): FormulaReader {
  const known = new Map<number | string, Expression>();
  return (formula, path, extra) => {
    let expression = known.get(formula);
    if (expression !== undefined) return expression;
    expression = read(formula, path, extra);
    if (variablesOf(expression).some((index) => index >= parameters.length)) return expression;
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
