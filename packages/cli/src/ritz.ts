#!/usr/bin/env node
// The `ritz` command. What it imports here loads for every command, so each loads the rest itself.
import { Command } from 'commander';
import { addCalibrateCommand } from './commands/calibrate.ts';
import { addDocumentCommands, addSchemaCommand } from './commands/documents.ts';
import { addFieldCommand } from './commands/field.ts';
import { addFmuCommand } from './commands/fmu.ts';
import { addManageCommands } from './commands/manage.ts';
import { addModelsCommand } from './commands/models.ts';
import { addOtherOperations } from './commands/operations.ts';
import { addOptimizeCommand } from './commands/optimize.ts';
import { addParetoCommand } from './commands/pareto.ts';
import { addQueryCommands } from './commands/queries.ts';
import { addServiceCommands } from './commands/services.ts';
import { addSimulateCommand } from './commands/simulate.ts';
import { addSweepCommand } from './commands/sweep.ts';
import { addTrainCommand } from './commands/train.ts';
import { addUncertaintyCommand } from './commands/uncertainty.ts';
import { addVerifyCommand } from './commands/verify.ts';
import { complain, EXIT, reportFailure } from './exit.ts';
import { addHelp } from './help.ts';
import { installation } from './installation.ts';

// A reader such as `head` may leave before the end.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const program = new Command('ritz')
  .description('Certified reduced basis models: train them, query them, serve them.')
  .version(installation.version)
  .configureOutput({ outputError: (text) => complain(text.replace(/^error: /, '')) })
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : EXIT.badInput));

addDocumentCommands(program);
addTrainCommand(program);
addQueryCommands(program);
addFieldCommand(program);
addSweepCommand(program);
addOptimizeCommand(program);
addParetoCommand(program);
addSimulateCommand(program);
addUncertaintyCommand(program);
addCalibrateCommand(program);
addOtherOperations(program);
addFmuCommand(program);
addVerifyCommand(program);
addModelsCommand(program);
addManageCommands(program);
addSchemaCommand(program);
addServiceCommands(program);
addHelp(program);

await program.parseAsync().catch(reportFailure);
