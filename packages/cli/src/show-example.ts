import { RitzClient, RitzError, type ModelSummary } from '@ritz/client';
import { clamp, rounded } from '@ritz/expression';
import { readExample } from '@ritz/problem/document';
import { installation } from './installation.ts';
import { withProgress } from './progress.ts';

/** Has the server at `url` train an example unless it holds that model, and prints a query of it. */
export async function showExample(url: string, example: string, key?: string): Promise<void> {
  const client = new RitzClient({ url, key });
  const { name } = (await readExample(installation.examplesFolder, example)).document;
  const describe = (): Promise<ModelSummary> => client.getModel(name);
  const { parameters } = await describe().catch(async (error: unknown) => {
    if (!(error instanceof RitzError && error.status === 404)) throw error;
    console.log(`Training the example ${example}`);
    const job = await client.submitJob({ example });
    await withProgress((onProgress) => client.waitForJob(job, { onProgress }));
    return describe();
  });
  const point = Object.fromEntries(parameters.map((range) => [range.name, middle(range)]));
  console.log(
    `\nThe model ${name} is ready. Try it, or read ${url}/docs\n\n` +
      `curl ${url}/v1/models/${name}/solve -H 'Content-Type: application/json' ` +
      (key === undefined ? '' : '-H "Authorization: Bearer $RITZ_API_KEY" ') +
      `-d '${JSON.stringify({ parameters: point })}'\n`,
  );
}

/** A short number near the middle of the range, if there is one inside it. */
function middle({ min, max }: { min: number; max: number }): number {
  const short = rounded((min + max) / 2, 2);
  return clamp(short, min, max);
}
