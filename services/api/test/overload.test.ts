import { expect, it, onTestFinished, vi } from 'vitest';
import { expectProblem, openApi } from './api.ts';

it('sheds load while its event loop stays far behind, but not for one stall', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => (clock.mockRestore(), vi.useRealTimers()));
  const { get } = await openApi();
  const tick = (late) => {
    clock.mockReturnValue(performance.now() + 100 + late);
    vi.advanceTimersByTime(100);
  };
  tick(30_000);
  expect((await get('/v1/jobs')).statusCode).toBe(200);
  [600, 600, 600].forEach(tick);
  const refused = await get('/v1/jobs');
  expectProblem(refused, 503, /overloaded/);
  expect(refused.headers['retry-after']).toBe('2');
  expect((await get('/healthz')).statusCode).toBe(200);
  tick(0);
  expect((await get('/v1/jobs')).statusCode).toBe(200);
});
