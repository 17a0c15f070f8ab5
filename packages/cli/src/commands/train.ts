import type { Command } from 'commander';
import { parseNumber, withModelOptions } from '../arguments.ts';
import type { TrainOptions } from '../train.ts';

export function addTrainCommand(program: Command): void {
  withModelOptions(program.command('train'))
    .description('train a model, here or on a server')
    .argument('<problem>', "a problem document's path, or the name of an example")
    .option('--out <file>', 'the model file (default: NAME.ritz; with --server, none)')
    .option('--tolerance <t>', 'the largest relative bound over the samples', parseNumber)
    .option('--max-size <n>', 'the most greedy steps', parseNumber)
    .option('--samples <n>', 'the number of training samples', parseNumber)
    .option('--seed <n>', 'the seed of the samples', parseNumber)
    .option('--norm <name>', "the greedy's norm: inner-product or energy")
    .action(async (problem: string, options: TrainOptions) =>
      (await import('../train.ts')).train(problem, options),
    );
}
