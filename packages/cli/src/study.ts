// What the commands of long queries share.
import { InputError } from '@ritz/errors';
import type { AnswerOf, OperationName } from '@ritz/operations';
import type { Command } from 'commander';
import { withWebhook } from './arguments.ts';
import { checkWritable, writeOutput } from './files.ts';
import type { QueriedModel } from './models/queried-model.ts';
import { onceSlow, withProgress } from './progress.ts';

export interface StudyOptions {
  readonly server?: string;
  readonly job?: boolean;
  readonly webhook?: string;
  /** These two are `optimize`'s. */
  readonly enrich?: boolean;
  readonly out?: string;
}

export function withStudyOptions(command: Command): Command {
  return withWebhook(
    command.option('--job', "with --server: run it as a job, past a request's time limit"),
  );
}

export async function askStudy<Name extends OperationName>(
  model: QueriedModel,
  query: Name,
  request: object,
  { server, job, webhook, enrich, out }: StudyOptions,
): Promise<AnswerOf<Name>> {
  if (job && server === undefined)
    throw new InputError('--job goes with --server; on a file there is no time limit');
  if (!(job || enrich || webhook !== undefined))
    return withProgress((report) => model.ask(query, request, onceSlow(report)));
  const path = enrich ? out : undefined;
  if (path !== undefined) await checkWritable(path);
  else if (server === undefined)
    throw new InputError('--enrich makes a new model; name its file with --out');
  const { answer, file } = await withProgress((report) =>
    model.study({ query, request, enrich }, report, webhook),
  );
  if (path !== undefined) {
    await writeOutput(path, await file());
    console.error(`wrote ${path}`);
  }
  return answer as AnswerOf<Name>;
}
