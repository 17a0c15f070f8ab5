import { InputError } from '@ritz/errors';
import type { ModelSummary } from '@ritz/model';
import type { Command } from 'commander';
import { withModelOptions, type ModelOptions } from '../arguments.ts';
import { openQueriedModel } from '../models/open.ts';
import { describeModel, print, printWarnings, table } from '../text.ts';

export function addModelsCommand(program: Command): void {
  withModelOptions(program.command('models'))
    .description("describe a model, or list a server's")
    .argument('[model]', "a model file, or with --server a model's name, alias or id")
    .option('--name <name>', 'list only the versions of this name')
    .action(async (model: string | undefined, options: ModelOptions & { name?: string }) => {
      if (model !== undefined) {
        const summary = await (await openQueriedModel(model, options.server)).summary();
        printWarnings(summary.training.warnings);
        print(summary, options, describeModel);
      } else if (options.server !== undefined) {
        const items = await (
          await import('../remote.ts')
        )
          .connect(options.server)
          .listModels({ name: options.name });
        print({ items, next: null }, options, describeList);
      } else {
        throw new InputError('give a model file to describe, or --server URL to list its models');
      }
    });
}

function describeList({ items }: { items: ModelSummary[] }): string[] {
  const columns = ['name', 'id', 'size', 'unknowns', 'guarantee', 'createdAt'] as const;
  return table([columns, ...items.map((model) => columns.map((key) => String(model[key])))]);
}
