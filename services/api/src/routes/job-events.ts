import { setTimeout as sleep } from 'node:timers/promises';
import { toJson } from '@ritz/operations';
import Type from 'typebox';
import { grantAccess } from '../access/guard.ts';
import type { Routes } from '../context.ts';
import { busy } from '../http/problem.ts';
import { LIMITS } from '../limits.ts';
import { JobParams } from '../schemas/job.ts';
import { errors } from '../schemas/responses.ts';

const POLL_MILLISECONDS = 100;
/** Proxies close a stream that says nothing for long. */
const HEARTBEAT_MILLISECONDS = 15_000;

const schema = {
  operationId: 'followJob',
  summary: 'Follow a job by server-sent events',
  description:
    'The `data` of each event is the job as JSON: first as it is now, then whenever it changes. ' +
    'The stream ends when the job does.',
  tags: ['jobs'],
  params: JobParams,
  response: {
    200: {
      description: 'The events.',
      content: { 'text/event-stream': { schema: Type.String() } },
    },
    ...errors,
  },
};

export const jobEventRoutes: Routes = async (app, { jobs }) => {
  grantAccess(app, 'query');

  // An open stream would keep the server from closing.
  let closing = false;
  app.addHook('preClose', async () => {
    closing = true;
  });

  let streams = 0;
  app.get('/v1/jobs/:id/events', { schema, exposeHeadRoute: false }, async (request, reply) => {
    let job = await jobs.get(request.params.id);
    if (streams >= LIMITS.eventStreams) throw busy('too many event streams are open');
    streams++;
    const stream = reply.hijack().raw;
    stream.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-cache',
      'x-accel-buffering': 'no',
      connection: 'close',
    });
    let last = { event: '', at: 0 };
    try {
      while (!stream.destroyed) {
        const event = `data: ${toJson(job)}\n\n`;
        if (event !== last.event || Date.now() - last.at > HEARTBEAT_MILLISECONDS) {
          stream.write(event === last.event ? ':\n\n' : event);
          last = { event, at: Date.now() };
        }
        if (job.finishedAt !== undefined || closing) break;
        await sleep(POLL_MILLISECONDS);
        job = await jobs.get(job.id);
      }
    } catch (error) {
      // The status is sent already. The client learns the cause when it connects again.
      request.log.warn({ job: job.id, err: error }, 'an event stream ended early');
    }
    streams--;
    stream.end();
  });
};
