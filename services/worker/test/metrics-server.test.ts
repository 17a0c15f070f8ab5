import { Registry } from 'prom-client';
import { expect, it, onTestFinished } from 'vitest';
import { serveMetrics } from '../src/index.ts';

it('names the remedy for a port that is taken', async () => {
  const serve = (port) => serveMetrics(new Registry(), { host: '127.0.0.1', port });
  const first = await serve(0);
  onTestFinished(() => first.close());
  await expect(serve(Number(new URL(first.url).port))).rejects.toThrow(/in use; choose another/);
});
