import { InputError } from '@ritz/errors';
import { needSource, VerificationRequest } from '@ritz/model';
import { readSchedule, type Answers } from '@ritz/studies';
import type { Routes } from '../context.ts';
import { sendAccepted } from '../http/send.ts';
import { LIMITS } from '../limits.ts';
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
    needSource(file.summary);
    checkRequest(body, answers);
    const job = await jobs.submit(
      { version: 1, kind: 'verify', model: file.id, request: body },
      request,
    );
    return sendAccepted(reply, job);
  });
};

/** Refuses now what would otherwise wait in the queue only to fail. */
function checkRequest({ points, count, size, run }: VerificationRequest, answers: Answers): void {
  if (points && count !== undefined)
    throw new InputError('body: give "points" or "count", not both');
  const values = (points?.length ?? count ?? 0) * answers.surrogate.outputs.length;
  if (values > LIMITS.verifiedValues) {
    throw new InputError(
      `body: the report would have ${values} values, over the limit of ${LIMITS.verifiedValues}; ` +
        'verify fewer points at a time',
    );
  }
  answers.checkSize(size);
  if (run) readSchedule(answers, run);
  points?.forEach((point, index) => answers.checkPoint(point, `points[${index}]`));
}
