import { closed, FmuRequest } from '@ritz/model';
import Type from 'typebox';
import type { Routes } from '../context.ts';
import { listText, OutputsText, withLists } from '../http/query-lists.ts';
import { Bytes, errors, ModelParams } from '../schemas/responses.ts';

const { step, size } = FmuRequest.properties;

const schema = {
  operationId: 'exportFmu',
  summary: 'Download a model with time as an FMI 2.0 unit',
  tags: ['queries'],
  params: ModelParams,
  querystring: Type.Object(
    {
      parameters: listText('The constants, as in air:50,pad:3.'),
      step,
      size,
      outputs: OutputsText,
    },
    closed,
  ),
  response: {
    200: { description: 'The FMU.', content: { 'application/zip': { schema: Bytes } } },
    ...errors,
  },
};

export const fmuRoutes: Routes = async (app, { models, pool }) => {
  app.get('/v1/models/:ref/fmu', { schema }, async ({ params, query }, reply) => {
    const { file } = await models.load(params.ref);
    const bytes = await pool.run('fmu', withLists(query), { response: reply.raw, model: file });
    return reply
      .type('application/zip')
      .header('content-disposition', `attachment; filename="${file.summary.name}.fmu"`)
      .send(bytes as never);
  });
};
