import type { JobReply } from '@ritz/api';
import type { ModelSummary } from '@ritz/model';
import { readExample } from '@ritz/problem/document';
import { installation } from './installation.ts';
import { withProgress } from './progress.ts';
import { modelPath, Remote, ServerError } from './remote.ts';

/** Has the server at `url` train an example unless it holds that model, and prints a query of it. */
export async function showExample(url: string, example: string, key?: string): Promise<void> {
  const remote = new Remote(url, key);
  const { name } = (await readExample(installation.examplesFolder, example)).document;
  const describe = (): Promise<ModelSummary> => remote.json(modelPath(name));
  const { parameters } = await describe().catch(async (error: unknown) => {
    if (!(error instanceof ServerError && error.status === 404)) throw error;
    console.log(`Training the example ${example}`);
    const job = await remote.json<JobReply>('v1/jobs', { example });
    await withProgress((report) => remote.follow(job, report));
    return describe();
  });
  const point = Object.fromEntries(parameters.map((range) => [range.name, middle(range)]));
  console.log(
    `\nThe model ${name} is ready. Try it, or read ${url}/docs\n\n` +
      `curl ${url}/${modelPath(name)}/solve -H 'Content-Type: application/json' ` +
      (key === undefined ? '' : '-H "Authorization: Bearer $RITZ_API_KEY" ') +
      `-d '${JSON.stringify({ parameters: point })}'\n`,
  );
}

/** A short number near the middle of the range, if there is one inside it. */
function middle({ min, max }: { min: number; max: number }): number {
  const short = Number(((min + max) / 2).toPrecision(2));
  return Math.min(Math.max(short, min), max);
}
