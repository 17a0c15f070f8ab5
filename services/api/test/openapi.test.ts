import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { openApi } from './api.ts';

const read = (name) => parse(readFileSync(new URL(`../../../${name}`, import.meta.url), 'utf8'));

it('serves what openapi.yaml says; if not, run `npm run openapi`', async () => {
  const { get } = await openApi({ version: read('package.json').version });
  expect(read('openapi.yaml')).toEqual((await get('/openapi.json')).json());
});

it('serves the page of the API, and the scripts that it needs', async () => {
  const { get } = await openApi();
  const page = await get('/docs');
  expect(page.headers['content-type']).toMatch(/^text\/html/);
  const scripts = [...page.body.matchAll(/<script src="\.?(\/[^"]+)"/g)].map(([, path]) => path);
  expect(scripts.length).toBeGreaterThan(0);
  for (const path of scripts) expect((await get(path)).statusCode, path).toBe(200);
});
