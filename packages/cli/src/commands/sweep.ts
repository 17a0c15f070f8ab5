import type { SweepInput } from '@ritz/operations';
import type { QueryOptions } from '@ritz/model';
import type { Command } from 'commander';
import { modelCommand, queryOptions, withQueryOptions, type ModelOptions } from '../arguments.ts';
import { openQueriedModel } from '../models/open.ts';

export function addSweepCommand(program: Command): void {
  withQueryOptions(modelCommand(program, 'sweep', 'outputs with bounds at many points, as CSV'))
    .argument('<points>', 'a file of points, CSV or JSON; - for standard input')
    .action(async (model: string, path: string, options: ModelOptions & QueryOptions) => {
      const queried = await openQueriedModel(model, options.server);
      const { readSweepFile } = await import('../sweep-file.ts');
      const input: SweepInput = { ...(await readSweepFile(path)), ...queryOptions(options) };
      console.log((await queried.sweep(input, options.json ? 'json' : 'csv')).trimEnd());
    });
}
