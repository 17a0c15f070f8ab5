import { STUDY_REQUEST } from '@ritz/catalog';
import { needSource } from '@ritz/model';
import {
  checkCost,
  OPERATIONS,
  readStudy,
  StudyAnswer,
  StudyRequest,
  type Operation,
} from '@ritz/operations';
import type { Routes } from '../context.ts';
import { JSON_REPLY, sendAccepted } from '../http/send.ts';
import { JobParams, SubmissionHeaders } from '../schemas/job.ts';
import { errors, jobAccepted, json, ModelParams } from '../schemas/responses.ts';
import { digestOf } from '../submission.ts';

const schema = {
  operationId: 'submitStudy',
  summary: 'Run a long query as a job',
  description: 'When the job has succeeded, `GET /v1/jobs/{id}/answer` gives its answer.',
  tags: ['queries'],
  params: ModelParams,
  headers: SubmissionHeaders,
  body: StudyRequest,
  response: { ...jobAccepted, ...errors },
};

const answerSchema = {
  operationId: 'getAnswer',
  summary: "Get a study's answer",
  tags: ['jobs'],
  params: JobParams,
  response: { 200: json("What the query's own route would give.", StudyAnswer), ...errors },
};

export const studyRoutes: Routes = async (app, { models, jobs }) => {
  app.post('/v1/models/:ref/studies', { schema }, async (request, reply) => {
    const { request: asked, ...study } = readStudy(request.body);
    const { file, answers } = await models.load(request.params.ref);
    if (study.enrich) needSource(file.summary);
    checkCost((OPERATIONS[study.query] as Operation).cost(answers.surrogate, asked));
    const files = new Map([[STUDY_REQUEST, Buffer.from(JSON.stringify(asked))]]);
    const task = { version: 2, kind: 'study', model: file.id, ...study } as const;
    const job = await jobs.submit(task, request, { files, digest: digestOf(files) });
    return sendAccepted(reply, job);
  });

  const reading = { schema: answerSchema, config: { access: 'query' } } as const;
  app.get('/v1/jobs/:id/answer', reading, async ({ params }, reply) => {
    const answer = await jobs.answer(params.id);
    return reply.type(JSON_REPLY).send(answer as never);
  });
};
