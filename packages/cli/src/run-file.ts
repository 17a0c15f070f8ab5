// A run in time, from a file and the options beside it.
import { InputError } from '@ritz/errors';
import type { Point, Run } from '@ritz/model';
import type { Command } from 'commander';
import { collect, given, parsePoint } from './arguments.ts';
import { readDataFile } from './json-file.ts';
import type { QueriedModel } from './models/queried-model.ts';

export const RUN_FILE = 'signals as CSV with a time column, or a run as JSON; - for standard input';

export interface RunFlags {
  readonly run?: string;
  readonly from?: string[];
}

export function withRun(
  command: Command,
  purpose = 'use the outputs NAME_end, NAME_peak and NAME_integral of a run',
): Command {
  return withFrom(command.option('--run <file>', `${purpose}: ${RUN_FILE}`));
}

export function withFrom(command: Command): Command {
  const meaning = 'start the run at the steady state of this value; may be repeated';
  return command.option('--from <name=number>', meaning, collect);
}

/** `fixed` has values for the parameters that the file lacks. Without it, those are left open. */
export async function readRun(
  model: QueriedModel,
  path: string,
  fixed: Point | undefined,
  { from, ...rest }: { from?: string[]; state?: string; start?: number },
): Promise<Run> {
  const { bytes, label, json } = await readDataFile(path);
  const options = given({ ...rest, from: from && parsePoint(from) });
  if (json !== undefined) {
    const { parameters } = json as Partial<Run>;
    return { ...(json as Run), ...options, parameters: { ...parameters, ...fixed } };
  }
  const { readSignals } = await import('@ritz/operations');
  const summary = await model.summary();
  return readSignals(bytes, label, summary, { ...options, parameters: fixed }, fixed === undefined);
}

/** For a command whose `--run` is optional. Without `fixed`, a parameter needs no value. */
export async function optionalRun(
  model: QueriedModel,
  { run, from }: RunFlags,
  fixed?: Point,
): Promise<Run | undefined> {
  if (run !== undefined) return readRun(model, run, fixed, { from });
  if (from) throw new InputError('--from goes with --run');
  return undefined;
}
