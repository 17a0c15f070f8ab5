import type { SweepInput } from '@ritz/operations';
import type { RitzClient } from '@ritz/client';
import type { SweepQuery } from '@ritz/model';
import { connect } from '../remote.ts';
import type { QueriedModel } from './queried-model.ts';

const SWEEP = '/v1/models/{ref}/sweep';

type CsvInput = Exclude<SweepInput, SweepQuery>;

export function modelOnServer(url: string, ref: string): QueriedModel {
  const client = connect(url);
  return {
    summary: () => client.getModel(ref),
    ask: (name, request) => client[name](ref, request as never) as never,
    async study({ query, request, enrich }, onProgress, webhook) {
      const job = await client.submitStudy(ref, { [query]: request, enrich }, { webhook });
      console.error(`job ${job.id}`);
      const { model } = await client.waitForJob(job, { onProgress });
      return { answer: await client.getAnswer(job.id), file: () => client.exportModel(model!) };
    },
    async sweep(input, format) {
      const accept = format === 'csv' ? 'text/csv' : 'application/json';
      // A query string has no place for targets.
      if ('csv' in input && !input.targets) return sendCsv(client, ref, input, accept);
      const { endings, ...body } =
        'csv' in input ? await readCsv(client, ref, input) : { ...input, endings: [] };
      const request = { params: { path: { ref } }, headers: { accept }, parseAs: 'text' } as const;
      const answer = (await client.http.POST(SWEEP, { ...request, body })).data!;
      if (format === 'json') return answer;
      return answer
        .split('\n')
        .map((line, k) => line + (endings[k] ?? ''))
        .join('\n');
    },
    file: (source) => client.exportModel(ref, { source }),
    fmu: (request) => client.exportFmu(ref, request),
    async verify(request, onProgress, webhook) {
      const job = await client.verify(ref, request, { webhook });
      return (await client.waitForJob(job, { onProgress })).verification!;
    },
  };
}

async function sendCsv(
  client: RitzClient,
  ref: string,
  input: CsvInput,
  accept: string,
): Promise<string> {
  const { csv, label, outputs, size, tolerance, markErrors } = input;
  const { data } = await client.http
    .POST(SWEEP, {
      params: { path: { ref }, query: { outputs: outputs?.join(), size, tolerance, markErrors } },
      headers: { accept, 'content-type': 'text/csv' },
      body: '',
      bodySerializer: () => csv,
      parseAs: 'text',
    })
    .catch((error: Error) => {
      // The server does not know the file's name.
      error.message = error.message.replace(/^body\b/, () => label);
      throw error;
    });
  return data!;
}

async function readCsv(
  client: RitzClient,
  ref: string,
  { csv, label, ...options }: CsvInput,
): Promise<SweepQuery & { endings: readonly string[] }> {
  const { readPoints } = await import('@ritz/operations');
  return { ...options, ...readPoints(csv, label, await client.getModel(ref)) };
}
