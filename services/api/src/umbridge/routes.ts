import type { Catalog } from '@ritz/catalog';
import type { Answers } from '@ritz/model';
import { shapeChecker } from '@ritz/schema';
import type { Static, TSchema } from 'typebox';
import { grantAccess } from '../access/guard.ts';
import type { Routes } from '../context.ts';
import { acceptBytes, parseJson } from '../http/bodies.ts';
import { LIMITS } from '../limits.ts';
import { json } from '../schemas/responses.ts';
import { sendFailure } from './errors.ts';
import * as operations from './operations.ts';
import * as Schemas from './schemas.ts';

const PROTOCOL_VERSION = 1;
const SUPPORT = { Evaluate: true, Gradient: true, ApplyJacobian: true, ApplyHessian: true };

const checkNamed = shapeChecker(Schemas.Named, '');

export const umbridgeRoutes: Routes = async (app, { catalog, models, policy }) => {
  grantAccess(app, policy.umbridgeAnonymous ? 'public' : 'query');
  app.setErrorHandler(sendFailure);
  // Clients send JSON under any content type, or none.
  app.removeAllContentTypeParsers();
  acceptBytes(app, '*');

  app.get(
    '/umbridge/Info',
    { schema: describe('Info', "The protocol's version and the models' names", Schemas.Info) },
    async () => ({ protocolVersion: PROTOCOL_VERSION, models: await modelNames(catalog) }),
  );

  const post = <Body extends TSchema, Reply extends TSchema>(
    name: string,
    summary: string,
    [bodySchema, replySchema]: readonly [Body, Reply],
    answer: (answers: Answers, body: Static<Body>) => Static<Reply>,
  ): void => {
    const check = shapeChecker(bodySchema, '');
    const body = { content: { 'application/json': { schema: bodySchema as TSchema } } };
    const schema = { ...describe(name, summary, replySchema), body };
    app.post(`/umbridge/${name}`, { schema }, (request): unknown => {
      const sent = (request.body && parseJson(request.body as Buffer, LIMITS.query)) ?? {};
      // The protocol reports an unknown model before any other fault of the body.
      return models.query(checkNamed(sent).name, (answers) => answer(answers, check(sent)));
    });
  };

  post('ModelInfo', 'What a model supports', [Schemas.Named, Schemas.ModelInfo], () => ({
    support: SUPPORT,
  }));
  post(
    'InputSizes',
    'The number of parameters',
    [Schemas.Configured, Schemas.InputSizes],
    ({ model }) => ({ inputSizes: [model.parameters.length] }),
  );
  post(
    'OutputSizes',
    'The number of outputs, twice',
    [Schemas.Configured, Schemas.OutputSizes],
    (answers, body) => ({ outputSizes: operations.outputSizes(answers, body) }),
  );
  post(
    'Evaluate',
    "The outputs' values, and their bounds",
    [Schemas.Evaluation, Schemas.Vectors],
    (answers, body) => ({ output: operations.evaluate(answers, body) }),
  );
  post(
    'Gradient',
    'The gradient of a weighted sum of the outputs',
    [Schemas.GradientRequest, Schemas.OneVector],
    (answers, body) => ({ output: operations.gradient(answers, body) }),
  );
  post(
    'ApplyJacobian',
    "The outputs' derivatives in a direction",
    [Schemas.JacobianRequest, Schemas.OneVector],
    (answers, body) => ({ output: operations.applyJacobian(answers, body) }),
  );
  post(
    'ApplyHessian',
    "A weighted sum's Hessian, times a vector",
    [Schemas.HessianRequest, Schemas.OneVector],
    (answers, body) => ({ output: operations.applyHessian(answers, body) }),
  );
};

function describe(name: string, summary: string, reply: TSchema): object {
  return {
    operationId: `umbridge${name}`,
    summary,
    tags: ['umbridge'],
    response: {
      200: json('The answer.', reply),
      '4xx': json('The request is at fault.', Schemas.Failure),
      '5xx': json('The server failed, or (503) is busy or lost its store.', Schemas.Failure),
    },
  };
}

/** Newest first. */
async function modelNames(catalog: Catalog): Promise<string[]> {
  const names = new Set<string>();
  let cursor: string | undefined;
  do {
    const { items, next } = await catalog.list({ cursor, limit: 1000 });
    for (const { name } of items) names.add(name);
    cursor = next;
  } while (cursor !== undefined);
  return [...names];
}
