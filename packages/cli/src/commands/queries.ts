import type {
  Bounded,
  ErrorBoundAnswer,
  GradientAnswer,
  ModelSummary,
  Place,
  QueryOptions,
  SolveAnswer,
} from '@ritz/model';
import { describePlace } from '@ritz/model/place';
import { unitOf, unitOfSlope, withUnit } from '@ritz/model/units';
import { OPERATIONS, type AnswerOf } from '@ritz/operations';
import type { Command } from 'commander';
import {
  given,
  operationCommand,
  parsePoint,
  queryOptions,
  withQueryOptions,
  type ModelOptions,
} from '../arguments.ts';
import { formatBound, formatBounded, formatLowerBound, meshNote } from '../digits.ts';
import { openQueriedModel } from '../models/open.ts';
import { optionalRun, withRun, type RunFlags } from '../run-file.ts';
import {
  basisNote,
  needlessTolerance,
  noteTolerance,
  print,
  printWarnings,
  table,
} from '../text.ts';

type Options = ModelOptions & QueryOptions & RunFlags & { readonly hessian?: boolean };

/** The commands that ask about one point. */
export function addQueryCommands(program: Command): void {
  const add = <Name extends 'solve' | 'gradient' | 'errorBound'>(
    name: Name,
    describe: (answer: AnswerOf<Name>, model: ModelSummary) => string[],
  ): Command =>
    withQueryOptions(operationCommand(program, OPERATIONS[name]))
      .argument('[parameters...]', 'NAME=NUMBER for each parameter')
      .action(async (model: string, words: string[], options: Options) => {
        const { server, hessian } = options;
        const query = given({ parameters: parsePoint(words), ...queryOptions(options), hessian });
        const queried = await openQueriedModel(model, server);
        const run = await optionalRun(queried, options);
        const answer = await queried.ask(name, given({ ...query, run }));
        const summary = await queried.summary();
        print(answer, options, () => describe(answer, summary));
        const { unanswered = {} } = answer as SolveAnswer;
        printWarnings(
          Object.entries(unanswered).map(([own, why]) => `no answer for ${own}: ${why}`),
        );
        printWarnings(needlessTolerance(answer as SolveAnswer, options.tolerance));
        noteTolerance(answer as SolveAnswer);
      });

  add('solve', describeSolve);
  withRun(
    add('gradient', describeGradient),
    "of each output's end, peak and integral in a run",
  ).option('--hessian', 'also give second derivatives');
  add('errorBound', describeErrorBound);
}

function placeOf(output: Place): string[] {
  return [describePlace(output) ?? []].flat();
}

function outputRows({ outputs }: SolveAnswer): string[][] {
  return Object.entries(outputs).map(([name, output]) => [
    name,
    withUnit(formatBounded(output), output.unit),
    ...meshNote(output, output.unit),
    ...placeOf(output),
  ]);
}

function describeSolve(answer: SolveAnswer): string[] {
  return [...table(outputRows(answer)), basisNote(answer)];
}

function describeGradient(answer: GradientAnswer, model: ModelSummary): string[] {
  const rows = Object.entries(answer.outputs).flatMap(([name, output]) => {
    const show = (value: Bounded, ...along: string[]): string =>
      withUnit(
        formatBounded(value),
        unitOfSlope(output.unit, ...along.map((p) => unitOf(model, p))),
      );
    return [
      [name, show(output), ...meshNote(output, output.unit), ...placeOf(output)],
      ...Object.entries(output.gradient).map(([p, slope]) => [`  d/d${p}`, show(slope, p)]),
      ...Object.entries(output.hessian ?? {}).flatMap(([p, row]) =>
        Object.entries(row).map(([q, entry]) => [`  d²/d${p} d${q}`, show(entry, p, q)]),
      ),
    ];
  });
  return [...table(rows), basisNote(answer)];
}

function describeErrorBound(answer: ErrorBoundAnswer): string[] {
  const { norm, bound, energyBound } = answer.state;
  const relation = answer.guarantee === 'rigorous' ? '≥' : '≈';
  const rows = [
    ...outputRows(answer),
    ['state norm', norm.toPrecision(4)],
    ['state error', `≤ ${formatBound(bound)}`],
    ...(energyBound === undefined ? [] : [['energy error', `≤ ${formatBound(energyBound)}`]]),
    ['residual norm', `≤ ${formatBound(answer.residualNorm)}`],
    [
      'stability',
      `${relation} ${formatLowerBound(answer.stability.lower)} (${answer.stability.method})`,
    ],
  ];
  return [...table(rows), basisNote(answer)];
}
