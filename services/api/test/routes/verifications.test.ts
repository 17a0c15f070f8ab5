import { expect, it } from 'vitest';
import { JobReply } from '../../src/schemas/job.ts';
import { expectProblem, expectReply, openApiWithModel } from '../api.ts';

const points = [{ k: 1, m: 2 }];

it.each([[{ points, size: 2 }], [{ count: 3 }], [undefined]])(
  'queues %j for the model that the name means now',
  async (request) => {
    const { ask, queue, id } = await openApiWithModel();
    const reply = await ask('verifications', request);
    const job = expectReply(reply, JobReply, 202);
    expect(job).toMatchObject({ kind: 'verify', model: id });
    expect(reply.headers.location).toBe(`/v1/jobs/${job.id}`);
    expect((await queue.get(job.id)).task.request).toEqual(request ?? {});
  },
);

it.each([
  [{ points, count: 1 }, /not both/],
  [{ points: [...points, { k: 0, m: 1 }] }, /points\[1\]\.k/],
  [{ count: 0 }, /count: must be at least 1/],
  [{ size: 999 }, /size/],
])('refuses %j at once', async (request, detail) => {
  expectProblem(await (await openApiWithModel()).ask('verifications', request), 422, detail);
});
