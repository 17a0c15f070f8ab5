import { InputError } from '@ritz/errors';
import { VerificationRequest, type Answers } from '@ritz/model';
import type { Routes } from '../context.ts';
import { SubmissionHeaders } from '../schemas/job.ts';
import { errors, jobAccepted, ModelParams } from '../schemas/responses.ts';

const schema = {
  operationId: 'verify',
  summary: 'Check the bounds against full solves',
  description: 'When the job has succeeded, its `verification` has each error beside its bound.',
  tags: ['queries'],
  params: ModelParams,
  headers: SubmissionHeaders,
  body: VerificationRequest,
  response: { ...jobAccepted, ...errors },
};

export const verificationRoutes: Routes = async (app, { models, jobs }) => {
  app.post('/v1/models/:ref/verifications', { schema }, async (request, reply) => {
    const { params, body } = request;
    const { file, answers } = await models.load(params.ref);
    checkRequest(body, answers);
    const job = await jobs.submit(
      { version: 1, kind: 'verify', model: file.id, request: body },
      request,
    );
    return reply.code(202).header('location', `/v1/jobs/${job.id}`).send(job);
  });
};

/** Refuses now what would otherwise wait in the queue only to fail. */
function checkRequest({ points, count, size }: VerificationRequest, answers: Answers): void {
  if (points && count !== undefined)
    throw new InputError('body: give "points" or "count", not both');
  answers.checkSize(size);
  points?.forEach((point, index) => answers.checkPoint(point, `points[${index}]`));
}
