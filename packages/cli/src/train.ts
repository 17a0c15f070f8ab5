import { InputError } from '@ritz/errors';
import type { ModelSummary } from '@ritz/model';
import { openModelFile } from '@ritz/online';
import { withTraining, type ProblemSource, type TrainingOptions } from '@ritz/problem/document';
import type { ModelOptions } from './arguments.ts';
import { checkWritable, writeOutput } from './files.ts';
import { findProblem } from './find-problem.ts';
import { withProgress } from './progress.ts';
import { connect } from './remote.ts';
import { describeModel, print, printWarnings } from './text.ts';

export type TrainOptions = ModelOptions &
  TrainingOptions & { readonly out?: string; readonly threads?: number };

interface Trained {
  readonly summary: ModelSummary;
  file(): Promise<Uint8Array>;
}

export async function train(problem: string, options: TrainOptions): Promise<void> {
  const { server, json, out: given, threads, ...training } = options;
  if (server !== undefined && threads !== undefined) {
    throw new InputError(
      '--threads is for training here; with --server, set RITZ_JOB_THREADS on its workers',
    );
  }
  const { document, files } = await findProblem(problem);
  const source = { document: withTraining(document, training), files };
  const out = given ?? (server === undefined ? `${document.name}.ritz` : undefined);
  if (out !== undefined) await checkWritable(out);

  const trained = await (server === undefined
    ? trainHere(source, threads)
    : trainThere(server, source));
  if (out !== undefined) {
    await writeOutput(out, await trained.file());
    console.error(`wrote ${out}`);
  }
  printWarnings(trained.summary.training.warnings);
  print(trained.summary, { json }, describeModel);
}

async function trainHere(source: ProblemSource, threads?: number): Promise<Trained> {
  const { trainModel } = await import('@ritz/training');
  const bytes = await withProgress((report) => trainModel(source, report, { threads }));
  const { summary } = await openModelFile(bytes, source.document.name);
  return { summary, file: async () => bytes };
}

async function trainThere(server: string, { document, files }: ProblemSource): Promise<Trained> {
  const client = connect(server);
  const job = await client.submitJob({
    problem: JSON.stringify(document),
    files: Object.fromEntries(files),
  });
  console.error(`job ${job.id}`);
  const { model } = await withProgress((onProgress) => client.waitForJob(job, { onProgress }));
  return { summary: await client.getModel(model!), file: () => client.exportModel(model!) };
}
