import { evaluate } from '@ritz/expression';
import { InputError } from '@ritz/input';
import { addScaled, dot, multiply, transpose } from '@ritz/linalg';
import {
  Answers,
  byParameter,
  type FieldData,
  type Progress,
  type ReducedModel,
  type VerificationReport,
  type VerificationRequest,
  type VerifiedPoint,
} from '@ritz/model';
import type { AffineSystem, Output } from '@ritz/problem';
import { Factorizer } from './full/factorizer.ts';
import { assemble } from './full/full-model.ts';
import { normIn } from './full/inner-product.ts';
import { prepare } from './prepare/prepare.ts';
import { Sampler, type Point } from './sampling.ts';

const DEFAULT_COUNT = 10;

/**
 * Solves the full problem at some points, and sets each error beside its bound. It solves the
 * user's own matrices, Dirichlet rows and all, so that it checks their treatment too.
 */
export function verify(
  {
    system,
    id,
    model,
    field,
  }: { system: AffineSystem; id: string; model: ReducedModel; field: FieldData },
  request: VerificationRequest,
  report: (progress: Progress) => void = () => {},
): VerificationReport {
  if (request.points && request.count !== undefined)
    throw new InputError('give points or count, not both');
  const answers = new Answers(id, model);
  const size = answers.checkSize(request.size);
  const points =
    request.points?.map((point, k) => answers.checkPoint(point, `points[${k}]`)) ??
    new Sampler(model.parameters, request.seed ?? 0).fresh(request.count ?? DEFAULT_COUNT);
  const { kept, penalised, innerProduct } = prepare(system);
  const factorizer = new Factorizer(
    system.operator.flatMap(({ matrix }) => [matrix, transpose(matrix)]),
  );

  const verified = points.map((point, k): VerifiedPoint => {
    report({ phase: 'verifying', fraction: k / points.length });
    const solver = factorizer.solver(
      system.operator.map(({ coefficient, matrix }) => [evaluate(coefficient, point), matrix]),
      false,
    );
    const solution = solver.solve(assemble(system.load, point, system.unknowns));
    const query = { parameters: byParameter(model.parameters, (i) => point[i]), size };
    const { values, norm, normBound } = answers.field(query, field).fields.state;
    const difference = addScaled(solution.slice(), -1, values);
    // The penalty would magnify the last digit of a prescribed value beyond all else.
    for (const i of penalised) difference[i] = 0;
    const state = {
      norm,
      error: normIn(
        innerProduct,
        new Float64Array(kept).map((i) => difference[i]),
      ),
      bound: normBound,
    };
    const reduced = answers.solve(query).outputs;
    const outputs = system.outputs.map((output) => {
      const full = outputValue(output, point, solution);
      return [
        output.name,
        { ...reduced[output.name], full, error: Math.abs(full - reduced[output.name].value) },
      ] as const;
    });
    const withinBounds =
      state.error <= state.bound &&
      outputs.every(([, { lower, full, upper }]) => lower <= full && full <= upper);
    return {
      parameters: query.parameters,
      withinBounds,
      state,
      outputs: Object.fromEntries(outputs),
    };
  });
  return {
    model: id,
    size,
    withinBounds: verified.every(({ withinBounds }) => withinBounds),
    points: verified,
  };
}

function outputValue(
  { quadratic, linear, constant }: Output,
  point: Point,
  u: Float64Array,
): number {
  const weights = assemble(linear, point, u.length);
  for (const { coefficient, matrix } of quadratic)
    addScaled(weights, evaluate(coefficient, point), multiply(matrix, u));
  return dot(weights, u) + evaluate(constant, point);
}
