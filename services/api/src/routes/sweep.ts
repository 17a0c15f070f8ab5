import { QueryOptions, SweepAnswer, SweepQuery } from '@ritz/model';
import { pointCost, SweepTooLongError } from '@ritz/operations';
import { isGzip } from '@ritz/text';
import Type from 'typebox';
import type { Routes } from '../context.ts';
import { chooseType } from '../http/accept.ts';
import { acceptBytes } from '../http/bodies.ts';
import { HttpError } from '../http/problem.ts';
import { LIMITS } from '../limits.ts';
import type { LoadedModel } from '../model-cache.ts';
import { isShort } from '../pool/pool.ts';
import { TASKS, type SweepRequest } from '../pool/tasks.ts';
import { operationSchema } from '../schemas/operation.ts';
import { Bytes, errors } from '../schemas/responses.ts';

const JSON_TYPE = 'application/json';
const CSV_TYPE = 'text/csv';
/** What clients call a CSV file. Windows gives the last to any that Excel would open. */
const CSV_TYPES = [CSV_TYPE, 'text/tab-separated-values', 'application/vnd.ms-excel'];
const SHORT_BYTES = 8 * 1024;
const SHORT_SECONDS = 0.003;

const schema = {
  ...operationSchema('sweep'),
  description:
    'The answer has the form of the request, JSON or CSV, unless Accept asks for the other. A ' +
    'CSV has a column for each parameter, and takes its options from the query string.',
  querystring: Type.Object(
    {
      size: QueryOptions.properties.size,
      tolerance: QueryOptions.properties.tolerance,
      outputs: Type.Optional(Type.String({ description: 'The outputs wanted, between commas.' })),
    },
    { additionalProperties: false },
  ),
  body: { content: { [JSON_TYPE]: { schema: SweepQuery }, [CSV_TYPE]: { schema: Bytes } } },
  response: {
    200: {
      description: 'A result for each point, in order.',
      content: { [JSON_TYPE]: { schema: SweepAnswer }, [CSV_TYPE]: { schema: Bytes } },
    },
    ...errors,
  },
};

export const sweepRoutes: Routes = async (app, { models, pool }) => {
  app.removeAllContentTypeParsers();
  acceptBytes(app, [JSON_TYPE, ...CSV_TYPES]);

  app.post('/v1/models/:ref/sweep', { schema, bodyLimit: LIMITS.sweep }, async (request, reply) => {
    const body = request.body as Buffer | undefined;
    if (!body?.length) throw new HttpError(422, 'body: send the points, as JSON or CSV');
    const sent = request.mediaType === JSON_TYPE ? 'json' : 'csv';
    const offered = sent === 'csv' ? [CSV_TYPE, JSON_TYPE] : [JSON_TYPE, CSV_TYPE];
    const type = chooseType(request.headers.accept, offered);
    if (!type) throw new HttpError(406, `Accept: ask for ${offered.join(' or ')}`);

    const outputs = request.query.outputs?.split(',').map((name) => name.trim());
    const options = { ...request.query, outputs };
    const sweep = { body, sent, wanted: type === CSV_TYPE ? 'csv' : 'json', options } as const;
    const model = await models.load(request.params.ref);
    const answer =
      answerIfShort(sweep, model) ??
      (await pool.run('sweep', sweep, { response: reply.raw, model: model.file }));
    return reply.type(`${type}; charset=utf-8`).send(answer);
  });
};

/** A short sweep stays on the event loop, where it waits for no thread. */
function answerIfShort(sweep: SweepRequest, model: LoadedModel): Uint8Array | undefined {
  if (sweep.body.length > SHORT_BYTES || isGzip(sweep.body)) return undefined;
  // The clock is first read after a point, whose options are not known yet.
  if (!isShort(pointCost(model.answers.surrogate, { tolerance: 1 }, 0))) return undefined;
  try {
    return TASKS.sweep(sweep, { model, seconds: SHORT_SECONDS });
  } catch (error) {
    if (error instanceof SweepTooLongError) return undefined;
    throw error;
  }
}
