import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { DEFAULT_POLICY } from '../../src/policy.ts';
import { expectProblem, openApi } from '../api.ts';

const consoleFolder = fileURLToPath(new URL('../../../../dist/console', import.meta.url));

it('serves the page and all that it names without a key, under a strict policy', async () => {
  const keys = [{ role: 'train', secret: 'secret' }];
  const { get } = await openApi({ consoleFolder, policy: { ...DEFAULT_POLICY, keys } });
  const page = await get('/');
  expect(page.headers['content-type']).toMatch(/^text\/html/);
  const paths = [...page.body.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path]) => `/${path}`);
  expect(paths).toHaveLength(3);
  for (const path of ['/', ...paths, '/console/examples/bend/problem.yaml']) {
    const { statusCode, headers } = await get(path);
    expect(statusCode, path).toBe(200);
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'/);
    expect(headers['content-security-policy']).not.toMatch(/unsafe|\*|http/);
  }
  expect((await get('/console/server.json')).json()).toEqual({ needsKey: true, querySeconds: 10 });
  expect((await get('/console/licenses.txt')).body).toMatch(/^preact\n\nThe MIT License/m);
});

it('serves no other file', async () => {
  const { get } = await openApi({ consoleFolder });
  expectProblem(await get('/console/none.js'), 404, /no route/);
  for (const path of ['..%2flib%2fritz.js', 'examples/..%2fpackage.json', 'examples/', '%00']) {
    const reply = await get(`/console/${path}`);
    expect([400, 403, 404], path).toContain(reply.statusCode);
    expect(reply.headers['content-type']).toMatch(/^application\/problem\+json/);
  }
});
