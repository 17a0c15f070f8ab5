import { closed, SimulateAnswer, SimulateRequest } from '@ritz/model';
import { OPERATIONS } from '@ritz/operations';
import { isGzip } from '@ritz/text';
import Type from 'typebox';
import type { Routes } from '../context.ts';
import { listText, OutputsText, withLists } from '../http/query-lists.ts';
import { acceptTables, jsonOrCsv, tableBody } from '../http/tables.ts';
import { LIMITS } from '../limits.ts';
import { isShort } from '../pool/pool.ts';
import { readRun, TASKS } from '../pool/tasks.ts';
import { operationSchema } from '../schemas/operation.ts';
import { errors } from '../schemas/responses.ts';

const SHORT_BYTES = 8 * 1024;

const { size, start, state, frames } = SimulateRequest.properties;

const schema = {
  ...operationSchema('simulate'),
  description:
    'The answer has the form of the request, JSON or CSV, unless Accept asks for the other. A ' +
    'CSV has a time column and one for each signal, and takes the rest from the query string.',
  querystring: Type.Object(
    {
      parameters: listText('Those that have no column, as in air:50,pad:3.'),
      from: listText('Start at the steady state of these values, as in power:0.'),
      outputs: OutputsText,
      ...{ size, start, state, frames },
    },
    closed,
  ),
  body: jsonOrCsv(SimulateRequest),
  response: {
    200: { description: 'The outputs after each step.', ...jsonOrCsv(SimulateAnswer) },
    ...errors,
  },
};

export const simulateRoutes: Routes = async (app, { models, pool }) => {
  acceptTables(app);

  app.post(
    '/v1/models/:ref/simulate',
    { schema, bodyLimit: LIMITS.sweep },
    async (request, reply) => {
      const { type, ...table } = tableBody(request, 'the run');
      const run = { ...table, options: withLists(request.query) };
      const model = await models.load(request.params.ref);
      const staysHere =
        table.body.length <= SHORT_BYTES &&
        !isGzip(table.body) &&
        isShort(OPERATIONS.simulate.cost(model.answers.surrogate, readRun(run, model)));
      const answer = staysHere
        ? TASKS.simulate(run, { model, seconds: Infinity })
        : await pool.run('simulate', run, { response: reply.raw, model: model.file });
      return reply.type(type).send(answer);
    },
  );
};
