import { QueueUnavailableError } from '@ritz/jobs';
import { StoreUnavailableError } from '@ritz/storage';
import { expect, it, vi } from 'vitest';
import { expectProblem, openApi, openApiWithModel } from '../api.ts';

it('is ready only with its store and its queue, and alive regardless', async () => {
  const { get, store, queue } = await openApi();
  expect((await get('/readyz')).json()).toEqual({ status: 'ok' });
  vi.spyOn(store, 'check').mockRejectedValueOnce(new StoreUnavailableError('down'));
  expectProblem(await get('/readyz'), 503, /store/);
  vi.spyOn(queue, 'counts').mockRejectedValue(new QueueUnavailableError('down'));
  expectProblem(await get('/readyz'), 503, /queue/);
  expect((await get('/healthz')).json()).toEqual({ status: 'ok' });
  expect((await get('/metrics')).statusCode).toBe(200);
});

it('measures requests by route, jobs and the cache', async () => {
  const { ask, get } = await openApiWithModel();
  await ask('verifications');
  const { body } = await get('/metrics');
  expect(body).toContain(
    'ritz_http_request_duration_seconds_count{method="POST",route="/v1/models/:ref/verifications",status="202"} 1',
  );
  expect(body).toContain('ritz_jobs{state="queued"} 1');
  expect(body).toMatch(/^ritz_model_cache_bytes\{part="model"\} [1-9]/m);
});
