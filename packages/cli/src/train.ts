import { stat } from 'node:fs/promises';
import type { JobReply } from '@ritz/api';
import { InputError } from '@ritz/input';
import { openModelFile, type ModelSummary } from '@ritz/model';
import {
  readExample,
  readProblem,
  withTraining,
  type ProblemSource,
  type TrainingOptions,
} from '@ritz/problem/document';
import { given, type ModelOptions } from './arguments.ts';
import { checkWritable, writeOutput } from './files.ts';
import { installation } from './installation.ts';
import { withProgress } from './progress.ts';
import { modelPath, Remote } from './remote.ts';
import { describeModel, print, printWarnings } from './text.ts';

export type TrainOptions = ModelOptions & TrainingOptions & { readonly out?: string };

interface Trained {
  readonly summary: ModelSummary;
  file(): Promise<Uint8Array>;
}

export async function train(problem: string, options: TrainOptions): Promise<void> {
  const { server, tolerance, maxSize, samples, seed, norm } = options;
  const training = given({ tolerance, maxSize, samples, seed, norm });
  const { document, files } = await findProblem(problem);
  const source = { document: withTraining(document, training), files };
  const out = options.out ?? (server === undefined ? `${document.name}.ritz` : undefined);
  if (out !== undefined) await checkWritable(out);

  const trained = await (server === undefined ? trainHere(source) : trainThere(server, source));
  if (out !== undefined) {
    await writeOutput(out, await trained.file());
    console.error(`wrote ${out}`);
  }
  printWarnings(trained.summary);
  print(trained.summary, options, describeModel);
}

/** A bare word is an example's name, unless a file has it. */
async function findProblem(problem: string): Promise<ProblemSource> {
  const found = await stat(problem).catch(() => undefined);
  if (found?.isFile() || /[./\\]/.test(problem)) return readProblem(problem);
  try {
    return await readExample(installation.examplesFolder, problem);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (found) return readProblem(problem);
    throw new InputError(`there is no file of that name, and it is an ${error.message}`);
  }
}

async function trainHere(source: ProblemSource): Promise<Trained> {
  const { trainModel } = await import('@ritz/worker/work');
  const bytes = await withProgress((report) => trainModel(source, report));
  const read = async (start: number, end: number): Promise<Uint8Array> =>
    bytes.subarray(start, end);
  const { summary } = await openModelFile(read, source.document.name);
  return { summary, file: async () => bytes };
}

async function trainThere(server: string, { document, files }: ProblemSource): Promise<Trained> {
  const remote = new Remote(server);
  const form = new FormData();
  form.append('problem', JSON.stringify(document));
  for (const [name, bytes] of files) form.append('file', new Blob([bytes as BlobPart]), name);
  const job = await remote.json<JobReply>('v1/jobs', form);
  console.error(`job ${job.id}`);
  const { model } = await withProgress((report) => remote.follow(job, report));
  const path = modelPath(model!);
  return {
    summary: await remote.json(path),
    file: async () => new Uint8Array(await (await remote.fetch(`${path}/file`)).arrayBuffer()),
  };
}
