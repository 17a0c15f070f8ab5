import type { JobReply } from '@ritz/api';
import { given } from '../arguments.ts';
import { modelPath, post, Remote, ServerError } from '../remote.ts';
import type { Target } from './target.ts';

export function openServerTarget(url: string, ref: string): Target {
  const remote = new Remote(url);
  const path = modelPath(ref);
  return {
    summary: () => remote.json(path),
    ask: (route, request) => remote.json(`${path}/${route}`, request),
    async sweep(input, format) {
      const accept = format === 'csv' ? 'text/csv' : 'application/json';
      if (!('csv' in input)) {
        return (await remote.fetch(`${path}/sweep`, post(input, { accept }))).text();
      }
      const { csv, label, ...options } = input;
      const pairs = Object.entries(given(options)).map(([name, value]) => [name, String(value)]);
      const headers = { accept, 'content-type': 'text/csv' };
      const request = { method: 'POST', body: csv as BodyInit, headers };
      try {
        return await (
          await remote.fetch(`${path}/sweep?${new URLSearchParams(pairs)}`, request)
        ).text();
      } catch (error) {
        // The server does not know the file's name.
        if (error instanceof ServerError)
          error.message = error.message.replace(/^body\b/, () => label);
        throw error;
      }
    },
    async verify(request, report) {
      const job = await remote.json<JobReply>(`${path}/verifications`, request);
      return (await remote.follow(job, report)).verification!;
    },
  };
}
