import { allOperations } from '@ritz/operations';
import type { Command } from 'commander';
import { operationCommand, type ModelOptions } from '../arguments.ts';
import { readJson } from '../json-file.ts';
import { openQueriedModel } from '../models/open.ts';

/** An operation with no command of its own takes its route's request, and prints the answer. */
export function addOtherOperations(program: Command): void {
  for (const [name, operation] of allOperations()) {
    if (program.commands.some((command) => command.name() === operation.path)) continue;
    operationCommand(program, operation)
      .argument('<request>', 'a JSON file; - for standard input')
      .action(async (model: string, path: string, { server }: ModelOptions) => {
        const queried = await openQueriedModel(model, server);
        console.log(JSON.stringify(await queried.ask(name, await readJson(path))));
      });
  }
}
