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

export const queryRoutes: Routes = async (app, { models }) => {
  app.post(
    '/v1/models/:ref/solve',
    route('solve', 'Outputs with their bounds', Query, SolveAnswer),
    async ({ params, body }) => (await models.load(params.ref)).answers.solve(body),
  );

  app.post(
    '/v1/models/:ref/gradient',
    route('gradient', 'Outputs and their derivatives, with bounds', GradientQuery, GradientAnswer),
    async ({ params, body }) => (await models.load(params.ref)).answers.gradient(body),
  );

  app.post(
    '/v1/models/:ref/error-bound',
    route('errorBound', "The state's error bound and its ingredients", Query, ErrorBoundAnswer),
    async ({ params, body }) => (await models.load(params.ref)).answers.errorBound(body),
  );

  app.post(
    '/v1/models/:ref/optimize',
    route('optimize', 'Minimise or maximise an expression', OptimizeRequest, OptimizeAnswer),
    async ({ params, body }) => (await models.load(params.ref)).answers.optimize(body),
  );
};
