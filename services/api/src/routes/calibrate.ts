import { CalibrateRequest, closed } from '@ritz/model';
import Type from 'typebox';
import type { Routes } from '../context.ts';
import { listText, withLists } from '../http/query-lists.ts';
import { JSON_REPLY } from '../http/send.ts';
import { acceptTables, jsonOrCsv, sentTable } from '../http/tables.ts';
import { LIMITS } from '../limits.ts';
import { operationSchema } from '../schemas/operation.ts';

const { size, starts, substeps } = CalibrateRequest.properties;

const schema = {
  ...operationSchema('calibrate'),
  description:
    'A CSV has a column for each output that was read and each parameter that was varied, and ' +
    'takes the rest from the query string. With a time column it is one run. The answer is JSON.',
  querystring: Type.Object(
    {
      unknown: listText('The parameters to fit, between commas.'),
      parameters: listText('The known ones that have no column, as in ambient:20,power:5.'),
      noise: listText('As in chip1:0.2,chip2:0.2.'),
      ignore: listText('Columns to pass over, between commas.'),
      from: listText('Start the run at the steady state of these values, as in power:0.'),
      start: listText('A first guess, as in pad:3.'),
      ...{ starts, substeps, size },
    },
    closed,
  ),
  body: jsonOrCsv(CalibrateRequest),
};

export const calibrateRoutes: Routes = async (app, { models, pool }) => {
  acceptTables(app);

  app.post(
    '/v1/models/:ref/calibrate',
    { schema, bodyLimit: LIMITS.sweep },
    async (request, reply) => {
      const options = withLists(request.query);
      const input = { ...sentTable(request, 'the readings'), options };
      const { file } = await models.load(request.params.ref);
      const answer = await pool.run('calibrate', input, { response: reply.raw, model: file });
      return reply.type(JSON_REPLY).send(answer);
    },
  );
};
