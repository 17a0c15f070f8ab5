import {
  ErrorBoundAnswer,
  GradientAnswer,
  GradientQuery,
  OptimizeAnswer,
  OptimizeRequest,
  Query,
  SolveAnswer,
} from '@ritz/model';
import type { TSchema } from 'typebox';
import { grantAccess } from '../access/guard.ts';
import type { Routes } from '../context.ts';
import { errors, json, ModelParams } from '../schemas/responses.ts';

interface QueryRoute<Body> {
  schema: { params: typeof ModelParams; body: Body };
}

function route<Body extends TSchema>(
  operationId: string,
  summary: string,
  body: Body,
  answer: TSchema,
): QueryRoute<Body> {
  const response = { 200: json('The answer.', answer), ...errors };
  const schema = { operationId, summary, tags: ['queries'], params: ModelParams, body, response };
  return { schema };
}

export const queryRoutes: Routes = async (app, { models, pool }) => {
  grantAccess(app, 'query');

  app.post(
    '/v1/models/:ref/solve',
    route('solve', 'Outputs with their bounds', Query, SolveAnswer),
    ({ params, body }) => models.query(params.ref, (answers) => answers.solve(body)),
  );

  app.post(
    '/v1/models/:ref/gradient',
    route('gradient', 'Outputs and their derivatives, with bounds', GradientQuery, GradientAnswer),
    ({ params, body }) => models.query(params.ref, (answers) => answers.gradient(body)),
  );

  app.post(
    '/v1/models/:ref/error-bound',
    route('errorBound', "The state's error bound and its ingredients", Query, ErrorBoundAnswer),
    ({ params, body }) => models.query(params.ref, (answers) => answers.errorBound(body)),
  );

  app.post(
    '/v1/models/:ref/optimize',
    route('optimize', 'Minimise or maximise an expression', OptimizeRequest, OptimizeAnswer),
    async ({ params, body }, reply) => {
      const { file } = await models.load(params.ref);
      const answer = await pool.run('optimize', body, { response: reply.raw, model: file });
      return reply.type('application/json; charset=utf-8').send(answer);
    },
  );
};
