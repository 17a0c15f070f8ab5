import { InputError } from '@ritz/errors';
import { addScaled, gather } from '@ritz/linalg';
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
import type { AffineSystem } from '@ritz/problem';
import { directSolver } from './full/full-problem.ts';
import { normIn } from './full/inner-product.ts';
import { prepare } from './prepare/prepare.ts';
import { Sampler } from './sampling.ts';

const DEFAULT_COUNT = 10;

/** Solves the full problem at some points, and sets each error beside its bound. */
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
  const solve = directSolver(system);

  const verified = points.map((point, k): VerifiedPoint => {
    report({ phase: 'verifying', fraction: k / points.length });
    const solution = solve(point);
    const query = { parameters: byParameter(model.parameters, (i) => point[i]), size };
    const { values, norm, normBound } = answers.field(
      { ...query, fields: ['state'], mesh: 'none' },
      // Without its operators, `state` is the whole solution, an adjoint included.
      { ...field, operators: [] },
    ).fields.state;
    const difference = addScaled(solution.state, -1, values);
    // The penalty would magnify the last digit of a prescribed value beyond all else.
    for (const i of penalised) difference[i] = 0;
    const state = {
      norm,
      error: normIn(innerProduct, gather(difference, kept)),
      bound: normBound,
    };
    const reduced = answers.solve(query).outputs;
    const outputs = system.outputs.map((output) => {
      const full = solution.outputs[output.name];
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
