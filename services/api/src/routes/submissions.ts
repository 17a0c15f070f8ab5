import { isGzip } from '@ritz/text';
import type { Routes } from '../context.ts';
import { acceptBytes } from '../http/bodies.ts';
import { acceptMultipart, readParts } from '../http/multipart.ts';
import { LIMITS } from '../limits.ts';
import { SubmissionHeaders } from '../schemas/job.ts';
import { errors, jobAccepted } from '../schemas/responses.ts';
import { Submission, SubmissionParts } from '../schemas/submission.ts';
import { readSubmission } from '../submission.ts';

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

export const submissionRoutes: Routes = async (app, { jobs, pool, examplesFolder }) => {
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
    const { document, ...uploads } = await (isSmall
      ? readSubmission(input)
      : pool.run('readSubmission', input, { response: reply.raw, seconds: READING_SECONDS }));
    const job = await jobs.submit(
      { version: document.time ? 2 : 1, kind: 'train', document },
      request,
      uploads,
    );
    return reply.code(202).header('location', `/v1/jobs/${job.id}`).send(job);
  });
};
