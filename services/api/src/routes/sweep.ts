import { QueryOptions, SweepAnswer, SweepQuery } from '@ritz/model';
import { pointCost, SweepTooLongError } from '@ritz/operations';
import { isGzip } from '@ritz/text';
import Type from 'typebox';
import type { Routes } from '../context.ts';
import { OutputsText, withLists } from '../http/query-lists.ts';
import { acceptTables, jsonOrCsv, tableBody } from '../http/tables.ts';
import { LIMITS } from '../limits.ts';
import type { LoadedModel } from '../model-cache.ts';
import { isShort } from '../pool/pool.ts';
import { TASKS, type SweepRequest } from '../pool/tasks.ts';
import { operationSchema } from '../schemas/operation.ts';
import { errors } from '../schemas/responses.ts';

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
      outputs: OutputsText,
      markErrors: SweepQuery.properties.markErrors,
    },
    { additionalProperties: false },
  ),
  body: jsonOrCsv(SweepQuery),
  response: {
    200: {
      description: 'A result for each point, in order.',
      ...jsonOrCsv(SweepAnswer),
    },
    ...errors,
  },
};

export const sweepRoutes: Routes = async (app, { models, pool }) => {
  acceptTables(app);

  app.post('/v1/models/:ref/sweep', { schema, bodyLimit: LIMITS.sweep }, async (request, reply) => {
    const { type, ...table } = tableBody(request, 'the points');
    const sweep = { ...table, options: withLists(request.query) };
    const model = await models.load(request.params.ref);
    const answer =
      answerIfShort(sweep, model) ??
      (await pool.run('sweep', sweep, { response: reply.raw, model: model.file }));
    return reply.type(type).send(answer);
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
