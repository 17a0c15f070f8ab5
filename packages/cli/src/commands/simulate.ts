import { basename } from 'node:path';
import { InputError } from '@ritz/errors';
import type { SimulateAnswer } from '@ritz/model';
import { fieldToVtu, OPERATIONS, runToCsv } from '@ritz/operations';
import type { Command } from 'commander';
import {
  given,
  operationCommand,
  outputsOption,
  parseNumber,
  parsePoint,
  sizeOption,
  type ModelOptions,
} from '../arguments.ts';
import { checkWritable, writeOutput } from '../files.ts';
import { openQueriedModel } from '../models/open.ts';
import type { QueriedModel } from '../models/queried-model.ts';
import { readRun, RUN_FILE, withFrom } from '../run-file.ts';

const DEFAULT_FRAMES = 20;

interface Options extends ModelOptions {
  readonly from?: string[];
  readonly state?: string;
  readonly start?: number;
  readonly outputs?: string[];
  readonly size?: number;
  readonly out?: string;
  readonly frames?: number;
}

export function addSimulateCommand(program: Command): void {
  withFrom(operationCommand(program, OPERATIONS.simulate))
    .argument('<signals>', RUN_FILE)
    .argument('[parameters...]', 'NAME=NUMBER for each parameter that the file lacks')
    .option('--state <text>', 'go on from this state of an earlier answer')
    .option(
      '--start <time>',
      "the time before the first step (default: the state's, or the first row's)",
      parseNumber,
    )
    .addOption(outputsOption())
    .addOption(sizeOption())
    .option('--out <file>', 'also write the field in time as FILE.pvd, for ParaView')
    .option(
      '--frames <n>',
      `the number of times in that file (default: ${DEFAULT_FRAMES})`,
      parseNumber,
    )
    .action(async (model: string, path: string, words: string[], options: Options) => {
      const { server, from, state, start, outputs, size, out } = options;
      if (out !== undefined) {
        if (!/\.pvd$/i.test(out))
          throw new InputError(`--out ${out}: give a file that ends in .pvd`);
        await checkWritable(out);
      }
      const queried = await openQueriedModel(model, server);
      const run = await readRun(queried, path, parsePoint(words), { from, state, start });
      const frames = options.frames ?? (out === undefined ? undefined : DEFAULT_FRAMES);
      const answer = await queried.ask('simulate', { ...run, ...given({ outputs, size, frames }) });
      if (out !== undefined) await writeSeries(queried, answer, out);
      console.log(options.json ? JSON.stringify(answer) : runToCsv(answer).trimEnd());
    });
}

/** A VTU file for each frame, and the collection that gives their times. */
async function writeSeries(
  model: QueriedModel,
  { frames = [] }: SimulateAnswer,
  path: string,
): Promise<void> {
  const entries: string[] = [];
  for (const [k, { time, state }] of frames.entries()) {
    const file = `${path.slice(0, -4)}-${String(k + 1).padStart(4, '0')}.vtu`;
    await writeOutput(file, Buffer.from(fieldToVtu(await model.ask('field', { state }), {})));
    const name = basename(file).replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
    entries.push(`    <DataSet timestep="${time}" file="${name}"/>`);
  }
  const lines = [
    '<?xml version="1.0"?>',
    '<VTKFile type="Collection" version="0.1">',
    '  <Collection>',
    ...entries,
    '  </Collection>',
    '</VTKFile>',
    '',
  ];
  await writeOutput(path, Buffer.from(lines.join('\n')));
  console.error(`wrote ${path} and its ${entries.length} VTU files`);
}
