import type { Job, RitzClient } from '@ritz/client';
import { InputError } from '@ritz/errors';
import { openFile } from '@ritz/library/parts';
import type { ModelSummary } from '@ritz/model';
import { openModelFile } from '@ritz/online';
import {
  storedProblem,
  withTraining,
  type ProblemSource,
  type TrainingOptions,
} from '@ritz/problem/document';
import type { ModelOptions } from './arguments.ts';
import { checkWritable, writeOutput } from './files.ts';
import { findProblem } from './find-problem.ts';
import { withProgress } from './progress.ts';
import { connect } from './remote.ts';
import { describeModel, print, printWarnings } from './text.ts';

export type TrainOptions = ModelOptions &
  TrainingOptions & {
    readonly out?: string;
    readonly threads?: number;
    readonly again?: boolean;
    readonly webhook?: string;
  };

interface Trained {
  readonly summary: ModelSummary;
  file(): Promise<Uint8Array>;
}

export async function train(problem: string, options: TrainOptions): Promise<void> {
  const { server, json, out: given, threads, again, webhook, ...training } = options;
  if (server !== undefined && threads !== undefined) {
    throw new InputError(
      '--threads is for training here; with --server, set RITZ_JOB_THREADS on its workers',
    );
  }
  const read = async (): Promise<ProblemSource> => {
    const { document, files } = again
      ? await storedProblem(await openFile(problem), problem)
      : await findProblem(problem);
    return { document: withTraining(document, training), files };
  };
  let out = given;
  let trained: Trained;
  const warned = new Set<string>();
  if (server === undefined) {
    const source = await read();
    await checkWritable((out ??= `${source.document.name}.ritz`));
    trained = await trainHere(source, warned, threads);
  } else {
    if (out !== undefined) await checkWritable(out);
    const client = connect(server);
    const submit = ({ document, files }: ProblemSource): Promise<Job> =>
      client.submitJob(
        { problem: JSON.stringify(document), files: Object.fromEntries(files) },
        { webhook },
      );
    trained = await follow(
      client,
      await (again ? client.retrain(problem, { training }, { webhook }) : submit(await read())),
      warned,
    );
  }
  if (out !== undefined) {
    await writeOutput(out, await trained.file());
    console.error(`wrote ${out}`);
  }
  printWarnings(trained.summary.training.warnings.filter((warning) => !warned.has(warning)));
  print(trained.summary, { json }, describeModel);
}

async function trainHere(
  source: ProblemSource,
  warned: Set<string>,
  threads?: number,
): Promise<Trained> {
  const { trainModel } = await import('@ritz/training');
  const bytes = await withProgress(
    (report) => trainModel(source, report, { threads }),
    process.stderr,
    warned,
  );
  const { summary } = await openModelFile(bytes, source.document.name);
  return { summary, file: async () => bytes };
}

async function follow(client: RitzClient, job: Job, warned: Set<string>): Promise<Trained> {
  console.error(`job ${job.id}`);
  const { model } = await withProgress(
    (onProgress) => client.waitForJob(job, { onProgress }),
    process.stderr,
    warned,
  );
  return { summary: await client.getModel(model!), file: () => client.exportModel(model!) };
}
