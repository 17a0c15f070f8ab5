import type { FmuRequest } from '@ritz/model';
import { missingFrom } from '@ritz/operations';
import type { Command } from 'commander';
import {
  given,
  modelCommand,
  outputsOption,
  parseNumber,
  parsePoint,
  sizeOption,
  type ModelOptions,
} from '../arguments.ts';
import { writeOutput } from '../files.ts';
import { openQueriedModel } from '../models/open.ts';
import { printWarnings } from '../text.ts';

type Options = ModelOptions & FmuRequest & { readonly out?: string };

export function addFmuCommand(program: Command): void {
  modelCommand(program, 'fmu', 'export a model with time as an FMI 2.0 unit')
    .argument(
      '[parameters...]',
      'NAME=NUMBER for each constant (default: an input if it can be, else the centre of its range)',
    )
    .option('--step <dt>', 'the length of its steps (default: the one trained for)', parseNumber)
    .addOption(outputsOption())
    .addOption(sizeOption())
    .option('--out <file>', 'where to write it (default: NAME.fmu)')
    .action(
      async (model: string, words: string[], { server, step, outputs, size, out }: Options) => {
        const queried = await openQueriedModel(model, server);
        const summary = await queried.summary();
        const path = out ?? `${summary.name}.fmu`;
        const unit = await queried.fmu(
          given({ parameters: parsePoint(words), step, outputs, size }),
        );
        await writeOutput(path, unit);
        const missing = missingFrom(unit, outputs ?? summary.outputs);
        if (missing.length > 0)
          printWarnings([`left out, as an FMU cannot carry them: ${missing.join(', ')}`]);
        console.error(`wrote ${path}`);
      },
    );
}
