import { pointCost } from '@ritz/operations';
import { shapeChecker } from '@ritz/schema';
import type { Static, TSchema } from 'typebox';
import { grantAccess } from '../access/guard.ts';
import type { Routes } from '../context.ts';
import { acceptBytes, parseJson } from '../http/bodies.ts';
import { LIMITS } from '../limits.ts';
import { json } from '../schemas/responses.ts';
import { isShort } from '../pool/pool.ts';
import { CALLS, type CallName } from './calls.ts';
import { sendFailure, UnsupportedFeatureError } from './errors.ts';
import { configOf } from './operations.ts';
import * as Schemas from './schemas.ts';

const PROTOCOL_VERSION = 1;

const checkNamed = shapeChecker(Schemas.Named, '');

export const umbridgeRoutes: Routes = async (app, { models, pool, policy }) => {
  grantAccess(app, policy.umbridgeAnonymous ? 'public' : 'query');
  app.setErrorHandler(sendFailure);
  // Clients send JSON under any content type, or none.
  app.removeAllContentTypeParsers();
  acceptBytes(app, '*');

  app.get(
    '/umbridge/Info',
    { schema: describe('Info', "The protocol's version and the models' names", Schemas.Info) },
    async () => ({ protocolVersion: PROTOCOL_VERSION, models: await models.names() }),
  );

  for (const name of Object.keys(CALLS) as CallName[]) {
    const { summary, schemas, order, answer } = CALLS[name];
    const check = shapeChecker(schemas[0], '');
    const body = { content: { 'application/json': { schema: schemas[0] } } };
    const schema = { ...describe(name, summary, schemas[1]), body };
    app.post(`/umbridge/${name}`, { schema }, ({ body: bytes }, reply): unknown => {
      const sent = (bytes && parseJson(bytes as Buffer, LIMITS.query)) ?? {};
      // The protocol reports an unknown model before any other fault of the body.
      return models.query(checkNamed(sent).name, ({ file, answers }) => {
        const request = check(sent) as Static<typeof Schemas.GradientRequest>;
        if (order === undefined) return answer(answers, request);
        if (order > 0 && request.outWrt !== 0) {
          throw new UnsupportedFeatureError(
            'outWrt: the bounds have no derivatives; give 0, for the values',
          );
        }
        const config = configOf(request);
        const { work, values } = pointCost(answers.surrogate, config, order);
        // Here a name that is repeated has its own entry each time.
        const repeats = Math.max(
          1,
          (config.outputs?.length ?? 0) / (answers.surrogate.outputs.length || 1),
        );
        if (isShort({ work, values: Math.round(values * repeats) }))
          return answer(answers, request);
        return pool.run('umbridge', { name, request }, { response: reply.raw, model: file });
      });
    });
  }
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
