import { QueryOptions, SweepAnswer, SweepQuery } from '@ritz/model';
import Type from 'typebox';
import type { Routes } from '../context.ts';
import { chooseType } from '../http/accept.ts';
import { acceptBytes } from '../http/bodies.ts';
import { HttpError } from '../http/problem.ts';
import { LIMITS } from '../limits.ts';
import { Bytes, errors, ModelParams } from '../schemas/responses.ts';
import { answerSweep } from '../sweep.ts';

const JSON_TYPE = 'application/json';
const CSV_TYPE = 'text/csv';
/** What clients call a CSV file. Windows gives the last to any that Excel would open. */
const CSV_TYPES = [CSV_TYPE, 'text/tab-separated-values', 'application/vnd.ms-excel'];

const schema = {
  operationId: 'sweep',
  summary: 'Outputs with their bounds at many points',
  description:
    'The answer has the form of the request, JSON or CSV, unless Accept asks for the other. A ' +
    'CSV has a column for each parameter, and takes its options from the query string.',
  tags: ['queries'],
  params: ModelParams,
  querystring: Type.Object(
    {
      ...QueryOptions.properties,
      outputs: Type.Optional(Type.String({ description: 'The outputs wanted, between commas.' })),
    },
    { additionalProperties: false },
  ),
  body: { content: { [JSON_TYPE]: { schema: SweepQuery }, [CSV_TYPE]: { schema: Bytes } } },
  response: {
    200: {
      description: 'A result for each point, in order.',
      content: { [JSON_TYPE]: { schema: SweepAnswer }, [CSV_TYPE]: { schema: Type.String() } },
    },
    ...errors,
  },
};

export const sweepRoutes: Routes = async (app, { models }) => {
  acceptBytes(app, CSV_TYPES);

  app.post('/v1/models/:ref/sweep', { schema, bodyLimit: LIMITS.sweep }, async (request, reply) => {
    const body = request.body as SweepQuery | Buffer | undefined;
    if (body === undefined) throw new HttpError(422, 'body: send the points, as JSON or CSV');
    const isCsv = Buffer.isBuffer(body);
    const offered = isCsv ? [CSV_TYPE, JSON_TYPE] : [JSON_TYPE, CSV_TYPE];
    const type = chooseType(request.headers.accept, offered);
    if (!type) throw new HttpError(406, `Accept: ask for ${offered.join(' or ')}`);

    const outputs = request.query.outputs?.split(',').map((name) => name.trim());
    const options = { ...request.query, outputs };
    const answer = await answerSweep(
      await models.load(request.params.ref),
      isCsv ? { ...options, csv: body, label: 'body' } : { ...options, ...body },
      type === CSV_TYPE ? 'csv' : 'json',
      () => reply.raw.destroyed,
    );
    return reply.type(`${type}; charset=utf-8`).send(answer);
  });
};
