import type { Command } from 'commander';
import {
  parseNumber,
  parsePoint,
  parseThreads,
  PROBLEM_ARGUMENT,
  withModelOptions,
  withWebhook,
} from '../arguments.ts';
import type { TrainOptions } from '../train.ts';

export function addTrainCommand(program: Command): void {
  withWebhook(withModelOptions(program.command('train')))
    .description('train a model, here or on a server')
    .argument('<problem>', PROBLEM_ARGUMENT)
    .option('--again', '<problem> is a model: train the document that is stored in it')
    .option('--out <file>', 'the model file (default: NAME.ritz; with --server, none)')
    .option('--tolerance <t>', 'the largest relative bound over the samples', parseNumber)
    .option('--max-size <n>', 'the most greedy steps', parseNumber)
    .option('--max-cells <n>', 'the most cells that the box is cut into', parseNumber)
    .option('--samples <n>', 'the number of training samples', parseNumber)
    .option('--seed <n>', 'the seed of the samples', parseNumber)
    .option('--norm <name>', "the greedy's norm: inner-product or energy")
    .option('--greedy <name>', 'two-samplings, one-sampling, sensitivities or projection-error')
    .option('--targets <kind>', 'train misfits for their own targets (fixed) or for any (varying)')
    .option('--adjoint-fields', "keep the outputs' adjoints, for `field` to give")
    .option('--supremizers <name>', 'for saddle points: snapshot, each-term, query or none')
    .option(
      '--exact-at <name=number,...>',
      'be exact at this point; may be repeated',
      (text, earlier: object[] = []) => [...earlier, { parameters: parsePoint(text.split(',')) }],
    )
    .option('--threads <n>', 'threads for training here (default: one for each core)', parseThreads)
    .action(async (problem: string, options: TrainOptions) =>
      (await import('../train.ts')).train(problem, options),
    );
}
