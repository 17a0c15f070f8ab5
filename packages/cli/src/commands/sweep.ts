import type { SweepInput } from '@ritz/api/sweep';
import type { QueryOptions } from '@ritz/model';
import type { Command } from 'commander';
import { modelCommand, queryOptions, withQueryOptions, type ModelOptions } from '../arguments.ts';
import { openTarget } from '../targets/target.ts';

export function addSweepCommand(program: Command): void {
  withQueryOptions(modelCommand(program, 'sweep', 'outputs with bounds at many points, as CSV'))
    .argument('<points>', 'a file of points, CSV or JSON; - for standard input')
    .action(async (model: string, path: string, options: ModelOptions & QueryOptions) => {
      const target = await openTarget(model, options.server);
      const { readSweepFile } = await import('../sweep-file.ts');
      const input: SweepInput = { ...(await readSweepFile(path)), ...queryOptions(options) };
      console.log((await target.sweep(input, options.json ? 'json' : 'csv')).trimEnd());
    });
}
