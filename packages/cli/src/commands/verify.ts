import type { VerificationReport } from '@ritz/model';
import type { Command } from 'commander';
import {
  given,
  modelCommand,
  parseNumber,
  parsePoint,
  sizeOption,
  type ModelOptions,
} from '../arguments.ts';
import { formatBound } from '../digits.ts';
import { fallShort } from '../exit.ts';
import { withProgress } from '../progress.ts';
import { openQueriedModel } from '../models/open.ts';
import { formatPoint, print, table } from '../text.ts';

interface Options extends ModelOptions {
  readonly count?: number;
  readonly seed?: number;
  readonly size?: number;
  readonly refine?: boolean;
}

interface Line {
  readonly error: number;
  readonly bound: number;
  readonly meshError?: number;
}

export function addVerifyCommand(program: Command): void {
  modelCommand(program, 'verify', 'solve the full problem, and show each error beside its bound')
    .argument('[parameters...]', 'NAME=NUMBER for each parameter (default: random points)')
    .option('--count <n>', 'the number of random points (default: 10)', parseNumber)
    .option('--seed <n>', 'their seed', parseNumber)
    .addOption(sizeOption())
    .option('--refine', "also solve on the mesh refined once, to estimate the mesh's own error")
    .action(async (model: string, words: string[], options: Options) => {
      const { server, count, seed, size, refine } = options;
      const points = words.length > 0 ? [parsePoint(words)] : undefined;
      const queried = await openQueriedModel(model, server);
      const request = given({ points, count, seed, size, refine });
      const verification = await withProgress((report) => queried.verify(request, report));
      print(verification, options, describe);
      if (!verification.withinBounds) fallShort('boundExceeded', 'an error exceeds its bound');
    });
}

function describe({ points, size }: VerificationReport): string[] {
  const within = points.filter(({ withinBounds }) => withinBounds).length;
  return [
    ...points.flatMap(({ parameters, withinBounds, state, outputs }) => [
      formatPoint(parameters) + (withinBounds ? '' : '  EXCEEDED'),
      ...table(
        Object.entries<Line>({ '(state)': state, ...outputs }).map(
          ([name, { error, bound, meshError }]) => [
            `  ${name}`,
            `error ${error.toExponential(1)}`,
            `bound ${formatBound(bound)}`,
            ...(meshError === undefined ? [] : [`mesh error about ${meshError.toExponential(1)}`]),
          ],
        ),
      ),
    ]),
    `${within} of ${points.length} points are within their bounds, at basis size ${size}`,
  ];
}
