import { closed, ModelSummary, withoutSource } from '@ritz/model';
import { ProblemDocument } from '@ritz/problem/document';
import Type from 'typebox';
import { grantAccess } from '../access/guard.ts';
import type { Routes } from '../context.ts';
import { Downloads } from '../memory/downloads.ts';
import { pageOf, PageQuery, readPage } from '../schemas/page.ts';
import { Bytes, errors, json, ModelParams } from '../schemas/responses.ts';

const tags = ['models'];

export const modelRoutes: Routes = async (app, { catalog, models }) => {
  grantAccess(app, 'query');
  const downloads = new Downloads();

  app.get(
    '/v1/models',
    {
      schema: {
        operationId: 'listModels',
        summary: 'List models',
        tags,
        querystring: Type.Object(
          {
            ...PageQuery.properties,
            name: Type.Optional(Type.String({ description: 'Only the versions of this name.' })),
          },
          closed,
        ),
        response: { 200: json('A page of models.', pageOf(ModelSummary)), ...errors },
      },
    },
    (request) =>
      readPage(request.query, (page) => catalog.list({ ...page, name: request.query.name })),
  );

  app.get(
    '/v1/models/:ref',
    {
      schema: {
        operationId: 'getModel',
        summary: 'Describe a model',
        tags,
        params: ModelParams,
        response: { 200: json('The model.', ModelSummary), ...errors },
      },
    },
    (request) => models.summary(request.params.ref),
  );

  app.get(
    '/v1/models/:ref/file',
    {
      schema: {
        operationId: 'exportModel',
        summary: "Download a model's file",
        tags,
        params: ModelParams,
        querystring: Type.Object(
          {
            source: Type.Optional(
              Type.Boolean({
                description: 'False leaves out the document, its files, the mesh and the fields.',
              }),
            ),
          },
          closed,
        ),
        response: {
          200: {
            description: 'The file.',
            content: { 'application/octet-stream': { schema: Bytes } },
          },
          ...errors,
        },
      },
    },
    async (request, reply) => {
      const { file } = await models.load(request.params.ref);
      const bare = request.query.source === false ? withoutSource(file) : undefined;
      const sent = bare ? { id: bare.id, byteLength: bare.bytes.length } : file;
      const load = async (): Promise<Uint8Array> =>
        bare?.bytes ?? models.find(file.id, (id) => catalog.file(id));
      const stream = await downloads.stream(sent, load, reply.raw);
      return reply
        .type('application/octet-stream')
        .header('content-disposition', `attachment; filename="${file.summary.name}.ritz"`)
        .header('content-length', sent.byteLength)
        .send(stream as never);
    },
  );

  app.get(
    '/v1/models/:ref/document',
    {
      schema: {
        operationId: 'getDocument',
        summary: 'The document that a model was trained from',
        tags,
        params: ModelParams,
        response: { 200: json('The document.', ProblemDocument), ...errors },
      },
    },
    async (request) => (await models.source(request.params.ref)).document,
  );

  app.delete(
    '/v1/models/:ref',
    {
      config: { access: 'train' },
      schema: {
        operationId: 'deleteModel',
        summary: 'Delete a model',
        description:
          'By name, only the newest goes; the name then means the one before it. A model that an alias means is refused.',
        tags,
        params: ModelParams,
        response: { 204: { description: 'Deleted.', type: 'null' }, ...errors },
      },
    },
    async (request, reply) => {
      request.log.info({ model: await models.delete(request.params.ref) }, 'model deleted');
      return reply.code(204).send(null);
    },
  );
};
