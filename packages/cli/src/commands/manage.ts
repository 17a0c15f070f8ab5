// The commands that look after models, aliases and jobs.
import type { Alias, Job, RitzClient } from '@ritz/client';
import { InputError } from '@ritz/errors';
import { Option, type Command } from 'commander';
import { modelCommand, type ModelOptions } from '../arguments.ts';
import { checkWritable, readInput, writeOutput } from '../files.ts';
import { openQueriedModel } from '../models/open.ts';
import { describeModel, print, printWarnings, table } from '../text.ts';

type Options<More = object> = ModelOptions & More;

async function clientOf({ server }: ModelOptions): Promise<RitzClient> {
  return (await import('../remote.ts')).connect(server!);
}

export function addManageCommands(program: Command): void {
  const onServer = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .requiredOption('--server <url>', 'the address of the Ritz server')
      .option('--json', "print the route's answer, for scripts");

  modelCommand(program, 'export', "write a model's file, whole or without its source")
    .requiredOption('--out <file>', 'the file to write')
    .option('--no-source', 'leave out the document, its files, the mesh and the fields')
    .action(
      async (model: string, { server, out, source }: Options<{ out: string; source: boolean }>) => {
        await checkWritable(out);
        await writeOutput(out, await (await openQueriedModel(model, server)).file(source));
        console.error(`wrote ${out}`);
      },
    );

  onServer('import', 'put a model file on a server')
    .argument('<file>', 'the model file')
    .action(async (path: string, options: Options) => {
      const summary = await (await clientOf(options)).importModel(await readInput(path));
      printWarnings(summary.training.warnings);
      print(summary, options, describeModel);
    });

  onServer('aliases', "list a server's aliases, or show, set or delete one")
    .argument('[alias]')
    .argument('[model]', 'the name, alias or id of the model that it is to mean')
    .option('--delete', 'delete the alias, and keep its model')
    .action(
      async (
        alias: string | undefined,
        model: string | undefined,
        options: Options<{ delete?: boolean }>,
      ) => {
        const client = await clientOf(options);
        if (options.delete) {
          if (alias === undefined || model !== undefined)
            throw new InputError('--delete takes just an alias');
          await client.deleteAlias(alias);
        } else if (alias === undefined) {
          print({ items: await client.listAliases(), next: null }, options, ({ items }) =>
            aliasTable(items),
          );
        } else {
          const record = await (model === undefined
            ? client.getAlias(alias)
            : client.setAlias(alias, model));
          print(record, options, (one) => aliasTable([one]));
        }
      },
    );

  onServer('delete', 'delete a model from a server; by name, its newest version')
    .argument('<model>', 'its name or id')
    .action(async (model: string, options: Options) =>
      (await clientOf(options)).deleteModel(model),
    );

  onServer('jobs', "list a server's jobs, or show or cancel one")
    .argument('[id]')
    .option('--cancel', 'cancel the job')
    .addOption(new Option('--answer', "print a study's answer, as JSON").conflicts('cancel'))
    .action(async (id: string | undefined, options: Options<{ cancel?: true; answer?: true }>) => {
      const client = await clientOf(options);
      if (id !== undefined && options.answer) {
        console.log(JSON.stringify(await client.getAnswer(id)));
      } else if (id !== undefined) {
        print(await (options.cancel ? client.cancelJob(id) : client.getJob(id)), options, (job) =>
          jobTable([job]),
        );
      } else if (options.cancel || options.answer) {
        throw new InputError(`--${options.cancel ? 'cancel' : 'answer'} needs a job's id`);
      } else {
        print({ items: await client.listJobs(), next: null }, options, ({ items }) =>
          jobTable(items),
        );
      }
    });
}

function aliasTable(aliases: readonly Alias[]): string[] {
  const columns = ['alias', 'name', 'model', 'movedAt'] as const;
  return table([columns, ...aliases.map((alias) => columns.map((key) => alias[key]))]);
}

function jobTable(jobs: readonly Job[]): string[] {
  const rows = jobs.map(({ id, kind, name = '', state, createdAt, error, model = '' }) => [
    ...[id, kind, name, state, createdAt],
    error?.message ?? model,
  ]);
  return table([['id', 'kind', 'name', 'state', 'createdAt', 'model or error'], ...rows]);
}
