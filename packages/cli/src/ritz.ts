#!/usr/bin/env node
// The `ritz` command. What it imports here loads for every command, so each loads the rest itself.
import { Command } from 'commander';
import { addFieldCommand } from './commands/field.ts';
import { addModelsCommand } from './commands/models.ts';
import { addOptimizeCommand } from './commands/optimize.ts';
import { addQueryCommands } from './commands/queries.ts';
import { addServiceCommands } from './commands/services.ts';
import { addSweepCommand } from './commands/sweep.ts';
import { addTrainCommand } from './commands/train.ts';
import { addVerifyCommand } from './commands/verify.ts';
import { installation } from './installation.ts';

function complain(message: string): void {
  process.stderr.write(`ritz: ${message.trim().replace(/\s*\n\s*/g, ' ')}\n`);
}

// A reader such as `head` may leave before the end.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const program = new Command('ritz')
  .description('Certified reduced basis models: train them, query them, serve them.')
  .version(installation.version)
  .configureOutput({ outputError: (text) => complain(text.replace(/^error: /, '')) });

addServiceCommands(program);
addTrainCommand(program);
addQueryCommands(program);
addFieldCommand(program);
addOptimizeCommand(program);
addSweepCommand(program);
addVerifyCommand(program);
addModelsCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  complain((error as Error).message);
  if (process.env.RITZ_LOG_LEVEL === 'debug') console.error(error);
  process.exitCode = 1;
}
