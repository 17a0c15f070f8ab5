import { readInequality, rounded } from '@ritz/expression';
import type {
  Distribution,
  OutputStatistics,
  QueryOptions,
  Statistic,
  UncertaintyAnswer,
  UncertaintyRequest,
} from '@ritz/model';
import { OPERATIONS } from '@ritz/operations';
import type { Command } from 'commander';
import {
  collect,
  given,
  isNumber,
  operationCommand,
  outputsOption,
  parseAssignments,
  parseNumber,
  sizeOption,
  targetsOption,
  type ModelOptions,
} from '../arguments.ts';
import { formatBound, formatEstimate, formatInterval } from '../digits.ts';
import { readJson } from '../json-file.ts';
import { openQueriedModel } from '../models/open.ts';
import { optionalRun, withRun, type RunFlags } from '../run-file.ts';
import { askStudy, withStudyOptions, type StudyOptions } from '../study.ts';
import { basisNote, print, printWarnings, table } from '../text.ts';

/** The numbers of each distribution, in the order in which they are typed. */
const NUMBERS: Readonly<Record<keyof Distribution, readonly string[]>> = {
  normal: ['mean', 'sd'],
  lognormal: ['median', 'sigma'],
  uniform: ['min', 'max'],
  triangular: ['min', 'mode', 'max'],
};
const FORMS = Object.entries(NUMBERS)
  .map(([name, keys]) => `${name}:${keys.join().toUpperCase()}`)
  .join(' or ');

interface Options extends ModelOptions, RunFlags, QueryOptions, StudyOptions {
  readonly samples?: number;
  readonly seed?: number;
  readonly sobol?: boolean;
  readonly quantiles?: number[];
  readonly event?: string[];
}

export function addUncertaintyCommand(program: Command): void {
  withRun(withStudyOptions(operationCommand(program, OPERATIONS.uncertainty)))
    .argument(
      '<parameters...>',
      `NAME= and a number or ${FORMS}; the first may be a JSON file of the request, or -`,
    )
    .option('--samples <n>', 'the number of samples (default: 10000)', parseNumber)
    .option('--seed <n>', 'another seed gives other samples (default: 1)', parseNumber)
    .option('--sobol', "also give each parameter's share of the variance")
    .option('--quantiles <levels>', 'between commas, as in 0.05,0.95', (text) =>
      text.split(',').map((level) => parseNumber(level)),
    )
    .option('--event <limit>', '"EXPRESSION >= NUMBER", or <=; may be repeated', collect)
    .addOption(outputsOption())
    .addOption(sizeOption())
    .addOption(targetsOption())
    .action(async (model: string, words: string[], options: Options) => {
      const { samples, seed, sobol, quantiles, event = [], outputs, size, targets } = options;
      const file: Partial<UncertaintyRequest> = words[0].includes('=')
        ? {}
        : await readJson(words.shift()!);
      const parameters = parseAssignments(words, `NAME=NUMBER, or NAME=${FORMS}`, parseValue);
      const events = Object.fromEntries(event.map((text) => [text, readInequality(text)]));
      const queried = await openQueriedModel(model, options.server);
      const run = await optionalRun(queried, options);
      const request = {
        ...file,
        ...given({ samples, seed, sobol, quantiles, outputs, size, targets, run }),
        parameters: { ...file.parameters, ...parameters },
        events: { ...file.events, ...events },
      };
      const answer = await askStudy(queried, 'uncertainty', request, options);
      print(answer, options, describe);
      const left = Object.entries(answer.unanswered ?? {}).map((pair) =>
        pair.join(' is left out: '),
      );
      printWarnings([...answer.warnings, ...left]);
    });
}

/** `normal:2,0.1`, or `normal(2, 0.1)`. */
function parseValue(text: string): number | Distribution | undefined {
  if (isNumber(text)) return Number(text);
  const [, name, list = ''] = /^\s*(\w+)\s*[:(]([^)]*)\)?\s*$/.exec(text) ?? [];
  const keys = Object.entries(NUMBERS).find(([own]) => own === name)?.[1];
  const numbers = list.split(',');
  if (keys?.length !== numbers.length || !numbers.every(isNumber)) return undefined;
  return { [name]: Object.fromEntries(keys.map((key, k) => [key, Number(numbers[k])])) };
}

function describe(answer: UncertaintyAnswer): string[] {
  const { outputs, events, samples, seed, truncated } = answer;
  const eventRows = Object.entries(events).map(([name, { probability, lower, upper }]) => [
    name,
    probability.toPrecision(3),
    formatInterval(lower, upper),
  ]);
  return [
    ...table([
      ['', 'value', 'sampling error', 'model bound'],
      ...Object.entries(outputs).flatMap(([name, own]) => outputRows(name, own)),
    ]),
    ...(eventRows.length > 0
      ? ['', ...table([['event', 'probability', '95% interval'], ...eventRows])]
      : []),
    '',
    `${samples} samples, seed ${seed}; probability outside the box: ${rounded(truncated, 2)}`,
    basisNote(answer),
  ];
}

function outputRows(name: string, statistics: OutputStatistics): string[][] {
  const { mean, sd, quantiles, sobol = {}, meshError, unit } = statistics;
  const row = (label: string, { value, standardError, bound }: Statistic): string[] => [
    `  ${label}`,
    formatEstimate(value, Math.max(standardError, bound)),
    standardError.toExponential(1),
    formatBound(bound),
  ];
  return [
    [unit ? `${name}, in ${unit}` : name],
    row('mean', mean),
    row('standard deviation', sd),
    ...Object.entries(quantiles).map(([level, own]) => row(`quantile ${level}`, own)),
    ...(meshError === undefined ? [] : [['  mesh error', `≈ ${meshError.toExponential(1)}`]]),
    ...Object.entries(sobol).flatMap(([parameter, { first, total }]) => [
      row(`Sobol ${parameter}, first`, first),
      row(`Sobol ${parameter}, total`, total),
    ]),
  ];
}
