import { rounded } from '@ritz/expression';
import type { ModelSummary, VerificationReport } from '@ritz/model';
import { withUnit } from '@ritz/model/units';
import type { Command } from 'commander';
import {
  given,
  modelCommand,
  parseNumber,
  parsePoint,
  sizeOption,
  withWebhook,
  type ModelOptions,
} from '../arguments.ts';
import { formatBound, meshNote } from '../digits.ts';
import { fallShort } from '../exit.ts';
import { withProgress } from '../progress.ts';
import { openQueriedModel } from '../models/open.ts';
import { optionalRun, withRun, type RunFlags } from '../run-file.ts';
import { formatPoint, print, table } from '../text.ts';

interface Options extends ModelOptions, RunFlags {
  readonly count?: number;
  readonly seed?: number;
  readonly size?: number;
  readonly refine?: boolean;
  readonly webhook?: string;
}

interface Line {
  readonly error: number;
  readonly bound: number;
  readonly meshError?: number;
  readonly unit?: string;
}

export function addVerifyCommand(program: Command): void {
  withRun(
    withWebhook(
      modelCommand(
        program,
        'verify',
        'solve the full problem, and show each error beside its bound',
      ),
    ),
    'step it through a run',
  )
    .argument('[parameters...]', 'NAME=NUMBER for each parameter (default: random points)')
    .option('--count <n>', 'the number of random points (default: 10)', parseNumber)
    .option('--seed <n>', 'their seed', parseNumber)
    .addOption(sizeOption())
    .option('--refine', "also solve on the mesh refined once, to estimate the mesh's own error")
    .action(async (model: string, words: string[], options: Options) => {
      const { server, count, seed, size, refine } = options;
      const queried = await openQueriedModel(model, server);
      const run = await optionalRun(queried, options, parsePoint(words));
      const points = words.length > 0 && !run ? [parsePoint(words)] : undefined;
      const request = given({ points, count, seed, size, refine, run });
      const verification = await withProgress((report) =>
        queried.verify(request, report, options.webhook),
      );
      const summary = await queried.summary();
      print(verification, options, (report) => describe(report, summary));
      if (!verification.withinBounds) fallShort('boundExceeded', 'an error exceeds its bound');
    });
}

function describe({ points, size, run }: VerificationReport, model: ModelSummary): string[] {
  const within = points.filter(({ withinBounds }) => withinBounds).length;
  return [
    ...points.flatMap(({ parameters, withinBounds, state, outputs }) => [
      formatPoint(parameters, model) + (withinBounds ? '' : '  EXCEEDED'),
      ...table(
        Object.entries<Line>({ '(state)': state, ...outputs }).map(
          ([name, { error, bound, meshError, unit }]) => [
            `  ${name}`,
            withUnit(`error ${error.toExponential(1)}`, unit),
            withUnit(`bound ${formatBound(bound)}`, unit),
            ...meshNote({ meshError }, unit),
          ],
        ),
      ),
    ]),
    ...(points.length === 0
      ? []
      : [`${within} of ${points.length} points are within their bounds, at basis size ${size}`]),
    ...(run ? describeRun(run) : []),
  ];
}

function describeRun({
  steps,
  withinBounds,
  outputs,
}: NonNullable<VerificationReport['run']>): string[] {
  const rows = Object.entries(outputs).map(([name, { error, bound, time, unit }]) => [
    `  ${name}`,
    withUnit(`error ${error.toExponential(1)}`, unit),
    withUnit(`bound ${formatBound(bound)}`, unit),
    `at time ${rounded(time, 12)}, where they are nearest`,
  ]);
  return [
    `a run of ${steps} steps ${withinBounds ? 'is within its bounds' : 'EXCEEDED a bound'}`,
    ...table(rows),
  ];
}
