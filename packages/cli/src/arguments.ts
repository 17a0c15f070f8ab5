import type { Operation } from '@ritz/operations';
import { InputError, quote } from '@ritz/errors';
import type { Point, QueryOptions, Targets } from '@ritz/model';
import { InvalidArgumentError, Option, type Command } from 'commander';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export const MOST_THREADS = 64;
export const PROBLEM_ARGUMENT = "a problem document's path, or the name of an example";

export interface ModelOptions {
  readonly server?: string;
  readonly json?: boolean;
}

/** Adds `--server` and `--json`. */
export function withModelOptions(command: Command): Command {
  return command
    .option('--server <url>', 'use the Ritz server at this address')
    .option('--json', "print the route's answer, for scripts");
}

/** A command whose first argument is the model to ask. */
export function modelCommand(program: Command, name: string, description: string): Command {
  return withModelOptions(program.command(name))
    .description(description)
    .argument('<model>', "a model file, or with --server a model's name, alias or id");
}

/** For a command that starts a job. */
export function withWebhook(command: Command): Command {
  return command
    .option('--webhook <url>', 'with --server: a URL that it calls when the job has ended')
    .hook('preAction', (own) => {
      const { webhook, server } = own.opts();
      if (webhook !== undefined && server === undefined)
        throw new InputError('--webhook goes with --server');
    });
}

/** Adds the options of a query. */
export function withQueryOptions(command: Command): Command {
  return command
    .addOption(outputsOption())
    .addOption(sizeOption())
    .option('--tolerance <t>', 'use the smallest basis with this relative state bound', parseNumber)
    .addOption(targetsOption());
}

export function outputsOption(): Option {
  const meaning = 'only these outputs, between commas';
  return new Option('--outputs <names>', meaning).argParser(parseNames);
}

export function sizeOption(): Option {
  return new Option('--size <n>', 'use the first n greedy steps of each basis').argParser(
    parseNumber,
  );
}

export function targetsOption(): Option {
  const meaning = "move a misfit output's target to this parameter point; may be repeated";
  return new Option('--targets <output:name=number,...>', meaning).argParser(parseTarget);
}

function parseTarget(text: string, earlier: Targets = {}): Targets {
  const [, output, point] = /^\s*([^:=\s]+)\s*:(.*)$/.exec(text) ?? [];
  if (output === undefined) {
    throw new InvalidArgumentError('Give an output and a point, as in misfit:k=0.5,angle=0.1.');
  }
  if (Object.hasOwn(earlier, output)) throw new InputError(`${quote(output)} is given twice`);
  return { ...earlier, [output]: parsePoint(point.split(',')) };
}

export function queryOptions({ outputs, size, tolerance, targets }: QueryOptions): QueryOptions {
  return given({ outputs, size, tolerance, targets });
}

/** Drops the keys of the options that were not given. */
export function given<Options extends object>(options: Options): Options {
  return Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined),
  ) as Options;
}

export function isNumber(text: string): boolean {
  return NUMBER.test(text.trim()) && Number.isFinite(Number(text));
}

export function parseNumber(text: string): number {
  if (!isNumber(text)) throw new InvalidArgumentError('Give a number, such as 20, 0.5 or 1e-6.');
  return Number(text);
}

export function parseThreads(text: string): number {
  const threads = Number(text);
  if (Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS) return threads;
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_THREADS}.`);
}

export function parseNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((name) => name.trim())];
}

/** For an option that may be repeated. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Reads words of the form NAME=TEXT. `parse` gives undefined for a text that is not of `form`. */
export function parseAssignments<Value>(
  words: readonly string[],
  form: string,
  parse: (text: string) => Value | undefined,
): Record<string, Value> {
  const values = new Map<string, Value>();
  for (const word of words) {
    const [, name, text] = /^\s*([^=\s]+)\s*=(.*)$/.exec(word) ?? [];
    const value = name === undefined ? undefined : parse(text);
    if (value === undefined) throw new InputError(`${quote(word)} is not of the form ${form}`);
    if (values.has(name)) throw new InputError(`${quote(name)} is given twice`);
    values.set(name, value);
  }
  return Object.fromEntries(values);
}

export function parsePoint(words: readonly string[]): Point {
  return parseAssignments(words, 'NAME=NUMBER, as in k=0.5', (text) =>
    isNumber(text) ? Number(text) : undefined,
  );
}

export function operationCommand(program: Command, { path, summary }: Operation): Command {
  return modelCommand(program, path, summary[0].toLowerCase() + summary.slice(1));
}
