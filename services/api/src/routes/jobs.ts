import { grantAccess } from '../access/guard.ts';
import type { Routes } from '../context.ts';
import { JobParams, JobReply } from '../schemas/job.ts';
import { pageOf, PageQuery, readPage } from '../schemas/page.ts';
import { errors, json } from '../schemas/responses.ts';

const tags = ['jobs'];
const oneJob = {
  tags,
  params: JobParams,
  response: { 200: json('The job.', JobReply), ...errors },
};

export const jobRoutes: Routes = async (app, { jobs }) => {
  grantAccess(app, 'query');

  app.get(
    '/v1/jobs',
    {
      schema: {
        operationId: 'listJobs',
        summary: 'List jobs, newest first',
        tags,
        querystring: PageQuery,
        response: { 200: json('A page of jobs.', pageOf(JobReply)), ...errors },
      },
    },
    (request) => readPage(request.query, (page) => jobs.list(page)),
  );

  app.get(
    '/v1/jobs/:id',
    { schema: { operationId: 'getJob', summary: "Get a job's state and progress", ...oneJob } },
    (request) => jobs.get(request.params.id),
  );

  app.delete(
    '/v1/jobs/:id',
    {
      config: { access: 'train' },
      schema: {
        operationId: 'cancelJob',
        summary: 'Cancel a job',
        description: 'A job that has finished, or is publishing its model, is left as it is.',
        ...oneJob,
      },
    },
    (request) => jobs.cancel(request.params.id, request.log),
  );
};
