import type { SweepInput } from '@ritz/operations';
import type { QueryOptions } from '@ritz/model';
import type { Command } from 'commander';
import {
  given,
  modelCommand,
  queryOptions,
  withQueryOptions,
  type ModelOptions,
} from '../arguments.ts';
import { openQueriedModel } from '../models/open.ts';

type Options = ModelOptions & QueryOptions & { readonly markErrors?: boolean };

export function addSweepCommand(program: Command): void {
  withQueryOptions(modelCommand(program, 'sweep', 'outputs with bounds at many points, as CSV'))
    .argument('<points>', 'a file of points, CSV or JSON; - for standard input')
    .option('--mark-errors', 'say what is wrong with a bad point, and answer the others')
    .action(async (model: string, path: string, options: Options) => {
      const queried = await openQueriedModel(model, options.server);
      const { readSweepFile } = await import('../sweep-file.ts');
      const input: SweepInput = {
        ...(await readSweepFile(path)),
        ...queryOptions(options),
        ...given({ markErrors: options.markErrors }),
      };
      console.log((await queried.sweep(input, options.json ? 'json' : 'csv')).trimEnd());
    });
}
