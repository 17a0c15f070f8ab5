import {
  ErrorBoundAnswer,
  FieldAnswer,
  GradientAnswer,
  GradientQuery,
  OptimizeAnswer,
  OptimizeRequest,
  Query,
  SolveAnswer,
} from '@ritz/model';
import type { TSchema } from 'typebox';
import type { Routes } from '../context.ts';
import { chooseType } from '../http/accept.ts';
import { HttpError } from '../http/problem.ts';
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

  app.post(
    '/v1/models/:ref/field',
    route('field', 'The full-size solution, with a bound of its error', Query, FieldAnswer),
    async ({ params, body, headers }) => {
      const model = await models.load(params.ref);
      if (!chooseType(headers.accept, ['application/json'])) {
        throw new HttpError(
          406,
          'Accept: VTU needs a mesh, and a model trained from matrices has none; ' +
            'ask for application/json',
        );
      }
      return model.answers.field(body, await models.loadField(model));
    },
  );
};
