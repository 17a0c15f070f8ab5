import { InputError } from '@ritz/errors';
import {
  byParameter,
  type FieldSection,
  type ModelData,
  type Progress,
  type VerificationReport,
  type VerificationRequest,
  type VerifiedPoint,
} from '@ritz/model';
import { LOCAL, openSurrogate, type LocalModel } from '@ritz/online';
import type { Problem } from '@ritz/problem';
import { Answers, dynamicsOf } from '@ritz/studies';
import { withExpressionValues } from './expressions.ts';
import { localTruth } from './local/truth.ts';
import { reductorOf } from './reductors.ts';
import { Sampler } from './sampling.ts';
import { randomRun, verifyRun } from './verify-run.ts';

const DEFAULT_COUNT = 10;

/** Solves the full problem at some points, and sets each error beside its bound. */
export function verify(
  {
    system,
    id,
    model,
    field,
  }: { system: Problem; id: string; model: ModelData; field: FieldSection },
  request: VerificationRequest,
  report: (progress: Progress) => void = () => {},
): VerificationReport {
  if (request.points && request.count !== undefined)
    throw new InputError('give points or count, not both');
  const answers = new Answers(id, openSurrogate(model), model.outputDetails);
  const size = answers.checkSize(request.size);
  const points =
    request.points?.map((point, k) => answers.checkPoint(point, `points[${k}]`)) ??
    new Sampler(model.parameters, request.seed ?? 0).fresh(
      request.count ?? (request.run ? 0 : DEFAULT_COUNT),
    );
  if (request.run) dynamicsOf(answers);
  const { truth, runTruth } = reductorOf(system);
  const run =
    request.run ??
    (runTruth && answers.surrogate.dynamics && !request.points
      ? randomRun(answers, request.seed ?? 0)
      : undefined);
  const share = run ? 0.5 : 1;
  const truthAt =
    model.kind === LOCAL
      ? localTruth(system, { id, model: model as LocalModel, field })
      : truth(system, { answers, model, field });

  const verified = points.map((point, k): VerifiedPoint => {
    report({ phase: 'verifying', fraction: (share * k) / points.length });
    const query = { parameters: byParameter(model.parameters, (i) => point[i]), size };
    const { state, outputs: truths } = truthAt(point, query);
    const fulls = withExpressionValues(system, point, truths);
    const outputs = Object.entries(answers.solve(query).outputs).flatMap(([name, reduced]) => {
      const full = fulls[name];
      // The root of a number that is zero but for rounding may have no value.
      if (Number.isNaN(full) && !(name in truths)) return [];
      return [[name, { ...reduced, full, error: Math.abs(full - reduced.value) }] as const];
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
  const onStep = (done: number): void => report({ phase: 'verifying', fraction: (1 + done) / 2 });
  const stepped = run && verifyRun(answers, { ...run, size }, system, onStep);
  return {
    model: id,
    size,
    withinBounds:
      verified.every(({ withinBounds }) => withinBounds) && (stepped?.withinBounds ?? true),
    points: verified,
    ...(stepped && { run: stepped }),
  };
}
