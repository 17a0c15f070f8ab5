import { openModelFile, type ModelSummary } from '@ritz/model';
import { withTraining, type ProblemSource, type TrainingOptions } from '@ritz/problem/document';
import { type ModelOptions } from './arguments.ts';
import { checkWritable, writeOutput } from './files.ts';
import { findProblem } from './find-problem.ts';
import { withProgress } from './progress.ts';
import { connect } from './remote.ts';
import { describeModel, print, printWarnings } from './text.ts';

export type TrainOptions = ModelOptions & TrainingOptions & { readonly out?: string };

interface Trained {
  readonly summary: ModelSummary;
  file(): Promise<Uint8Array>;
}

export async function train(problem: string, options: TrainOptions): Promise<void> {
  const { server, json, out: given, ...training } = options;
  const { document, files } = await findProblem(problem);
  const source = { document: withTraining(document, training), files };
  const out = given ?? (server === undefined ? `${document.name}.ritz` : undefined);
  if (out !== undefined) await checkWritable(out);

  const trained = await (server === undefined ? trainHere(source) : trainThere(server, source));
  if (out !== undefined) {
    await writeOutput(out, await trained.file());
    console.error(`wrote ${out}`);
  }
  printWarnings(trained.summary.training.warnings);
  print(trained.summary, { json }, describeModel);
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
  const client = connect(server);
  const job = await client.submitJob({
    problem: JSON.stringify(document),
    files: Object.fromEntries(files),
  });
  console.error(`job ${job.id}`);
  const { model } = await withProgress((onProgress) => client.waitForJob(job, { onProgress }));
  return { summary: await client.getModel(model!), file: () => client.exportModel(model!) };
}
