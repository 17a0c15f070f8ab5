import { InputError } from '@ritz/errors';
import { ModelSummary } from '@ritz/model';
import type { FastifyRequest } from 'fastify';
import type { Routes } from '../context.ts';
import { acceptBytes } from '../http/bodies.ts';
import { acceptMultipart, readParts } from '../http/multipart.ts';
import { LIMITS } from '../limits.ts';
import { Bytes, errors, json, location } from '../schemas/responses.ts';

const schema = {
  operationId: 'importModel',
  summary: 'Import a model file',
  description:
    'The body is the file, or a multipart form of that one file. The model keeps its id.',
  tags: ['models'],
  body: { content: { 'application/octet-stream': { schema: Bytes } } },
  response: { 201: { ...json('The model.', ModelSummary), headers: location }, ...errors },
};

export const importRoutes: Routes = async (app, { catalog, models }) => {
  // A model file says what it is, so whatever type a client gives it will do.
  app.removeAllContentTypeParsers();
  acceptBytes(app, '*');
  await acceptMultipart(app);

  app.post('/v1/models', { schema, bodyLimit: LIMITS.modelFile }, async (request, reply) => {
    const summary = await catalog.add(await readModelFile(request));
    models.added(summary.name, summary.id);
    request.log.info({ model: summary.id, name: summary.name }, 'model imported');
    return reply.code(201).header('location', `/v1/models/${summary.id}`).send(summary);
  });
};

async function readModelFile(request: FastifyRequest): Promise<Uint8Array> {
  const files = request.isMultipart()
    ? (await readParts(request)).map(({ bytes }) => bytes)
    : [request.body];
  if (files.length === 1 && files[0] instanceof Uint8Array && files[0].length > 0) return files[0];
  throw new InputError('body: send one model file, as GET /v1/models/{ref}/file gives it');
}
