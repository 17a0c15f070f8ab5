import { closed } from '@ritz/model';
import { withTraining, type ProblemSource } from '@ritz/problem/document';
import { StoreUnavailableError } from '@ritz/storage';
import { isGzip } from '@ritz/text';
import type { FastifyReply, FastifyRequest } from 'fastify';
import Type from 'typebox';
import type { Context, Routes } from '../context.ts';
import { acceptBytes } from '../http/bodies.ts';
import { acceptMultipart, readParts } from '../http/multipart.ts';
import { sendAccepted } from '../http/send.ts';
import { LIMITS } from '../limits.ts';
import { SubmissionHeaders } from '../schemas/job.ts';
import { errors, jobAccepted, ModelParams } from '../schemas/responses.ts';
import { Submission, SubmissionParts } from '../schemas/submission.ts';
import { digestOf, readSubmission } from '../submission.ts';

/** A body up to this size is read on the event loop. */
const SMALL_BYTES = 8 * 1024;
const READING_SECONDS = 60;

const schema = {
  operationId: 'submitJob',
  summary: 'Train a model',
  tags: ['jobs'],
  headers: SubmissionHeaders,
  body: {
    content: {
      'application/json': { schema: Submission },
      'multipart/form-data': { schema: SubmissionParts },
    },
  },
  response: { ...jobAccepted, ...errors },
};

const retrainSchema = {
  ...schema,
  operationId: 'retrain',
  summary: "Train a model's stored document again, as a new version",
  params: ModelParams,
  body: Type.Object({ training: Submission.properties.training }, closed),
};

export const submissionRoutes: Routes = async (app, context) => {
  const { pool, examplesFolder } = context;
  app.removeAllContentTypeParsers();
  acceptBytes(app, 'application/json');
  await acceptMultipart(app);

  app.post('/v1/jobs', { schema, bodyLimit: LIMITS.submission }, async (request, reply) => {
    const body = request.isMultipart()
      ? await readParts(request)
      : ((request.body as Buffer | undefined) ?? Buffer.alloc(0));
    const pieces = Array.isArray(body) ? body.map(({ bytes }) => bytes) : [body];
    const size = pieces.reduce((sum, { length }) => sum + length, 0);
    const isSmall = size <= SMALL_BYTES && !pieces.some(isGzip);
    const input = { body, examplesFolder };
    const source = await (isSmall
      ? readSubmission(input)
      : pool.run('readSubmission', input, { response: reply.raw, seconds: READING_SECONDS }));
    return submit(context, source, request, reply);
  });
};

/** Trains a model's stored document again. */
export const retrainRoutes: Routes = async (app, context) => {
  app.post('/v1/models/:ref/retrain', { schema: retrainSchema }, async (request, reply) => {
    const { document, files } = await context.models.source(request.params.ref);
    const changed = withTraining(document, request.body.training ?? {});
    return submit(context, { document: changed, files, digest: digestOf(files) }, request, reply);
  });
};

async function submit(
  { jobs, catalog }: Context,
  { document, ...uploads }: ProblemSource & { digest: string },
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  // The worker looks again, so a job need not wait for the store now.
  await catalog.checkNameIsFree(document.name).catch((error: unknown) => {
    if (!(error instanceof StoreUnavailableError)) throw error;
  });
  const job = await jobs.submit({ version: 2, kind: 'train', document }, request, uploads);
  return sendAccepted(reply, job);
}
