import { InputError } from '@ritz/errors';
import { readInequality } from '@ritz/expression';
import type { ModelSummary, OptimizeAnswer, Targets } from '@ritz/model';
import { unitOf, withUnit } from '@ritz/model/units';
import type { Command } from 'commander';
import {
  collect,
  given,
  isNumber,
  modelCommand,
  parseAssignments,
  parseNumber,
  parsePoint,
  sizeOption,
  targetsOption,
  type ModelOptions,
} from '../arguments.ts';
import { formatBound, formatBounded, formatInterval, meshNote } from '../digits.ts';
import { fallShort } from '../exit.ts';
import { openQueriedModel } from '../models/open.ts';
import { optionalRun, withRun, type RunFlags } from '../run-file.ts';
import { askStudy, withStudyOptions, type StudyOptions } from '../study.ts';
import { formatPoint, print, table } from '../text.ts';

interface Options extends ModelOptions, RunFlags, StudyOptions {
  readonly minimize?: string;
  readonly maximize?: string;
  readonly subjectTo?: string[];
  readonly range?: string[];
  readonly fixed?: string[];
  readonly start?: string[];
  readonly starts?: number;
  readonly global?: boolean;
  readonly gap?: number;
  readonly method?: string;
  readonly maxIterations?: number;
  readonly size?: number;
  readonly targets?: Targets;
}

export function addOptimizeCommand(program: Command): void {
  withRun(
    withStudyOptions(
      modelCommand(
        program,
        'optimize',
        'minimise or maximise an expression of outputs and parameters',
      ),
    ),
    'use the outputs NAME_end, NAME_peak and NAME_integral of a run',
  )
    .option('--minimize <expression>', 'what to make least')
    .option('--maximize <expression>', 'what to make greatest')
    .option(
      '--subject-to <limit>',
      '"EXPRESSION <= MAX", ">= MIN" or "MIN <= EXPRESSION <= MAX"; may be repeated',
      collect,
    )
    .option('--range <name=min:max>', "narrow a parameter's range; may be repeated", collect)
    .option('--fixed <name=number>', 'hold a parameter; may be repeated', collect)
    .option('--start <name=number>', 'where to start; may be repeated', collect)
    .option('--starts <n>', 'the number of starting points', parseNumber)
    .option('--global', 'search all of the ranges, and prove how good any design can be')
    .option(
      '--gap <share>',
      'with --global: how close that proof must be (default: 1e-4)',
      parseNumber,
    )
    .option('--method <name>', 'the method (default: auto)')
    .option('--max-iterations <n>', 'the most iterations of each search', parseNumber)
    .option('--enrich', 'make the model exact along the way, until the optimum is certified')
    .option('--out <file>', 'with --enrich: the file for that model')
    .addOption(targetsOption())
    .addOption(sizeOption())
    .action(async (model: string, options: Options) => {
      const { minimize, maximize, subjectTo, range, fixed, start, starts, method } = options;
      const { maxIterations, size, targets, global, gap } = options;
      const request = given({
        ...{ minimize, maximize, starts, method, maxIterations, size, targets, global, gap },
        subjectTo: subjectTo?.map(readInequality),
        ranges: range && parseAssignments(range, 'NAME=MIN:MAX, as in k=0.2:0.5', parseRange),
        fixed: fixed && parsePoint(fixed),
        start: start && parsePoint(start),
      });
      if (options.out !== undefined && !options.enrich)
        throw new InputError('--out goes with --enrich');
      const queried = await openQueriedModel(model, options.server);
      const run = await optionalRun(queried, options, {}, true);
      const answer = await askStudy(queried, 'optimize', given({ ...request, run }), options);
      const summary = await queried.summary();
      const objective = unitOf(summary, (minimize ?? maximize)!.trim());
      print(answer, options, () => describe(answer, summary, objective));
      if (answer.status !== 'converged') fallShort('goalNotMet', `the status is ${answer.status}`);
      else if (answer.gapMet === false) fallShort('goalNotMet', 'the gap is not met');
    });
}

/** Either end may be left empty, to keep the model's own. */
function parseRange(text: string): object | undefined {
  const ends = text.split(':');
  if (ends.length !== 2 || !ends.every((end) => end === '' || isNumber(end))) return undefined;
  const [min, max] = ends.map((end) => (end === '' ? undefined : Number(end)));
  return given({ min, max });
}

/** An end that has no bound is the largest double. */
function formatRange({ lower, upper }: { lower: number; upper: number }): string {
  if (lower === -Number.MAX_VALUE) return `at most ${upper}`;
  return upper === Number.MAX_VALUE ? `at least ${lower}` : `in ${formatInterval(lower, upper)}`;
}

function describe(answer: OptimizeAnswer, model: ModelSummary, unit?: string): string[] {
  const { status, iterations, method, constraints, certificate, infeasibleReason, warning } =
    answer;
  const { optimum, optimumReason } = answer;
  const feasible = answer.feasible ? 'yes' : `no: ${infeasibleReason}`;
  return table([
    ['status', `${status}, after ${iterations} iterations of ${method}`],
    ['parameters', formatPoint(answer.parameters, model)],
    ['objective', withUnit(formatBounded(answer.objective), unit)],
    ...(optimum ? [['optimum', `proved ${withUnit(formatRange(optimum), unit)}`]] : []),
    ...(optimumReason ? [[optimum ? 'gap' : 'optimum', optimumReason]] : []),
    ...constraints.map(({ expression, lower, upper, active }) => [
      'constraint',
      `${expression} in ${withUnit(formatInterval(lower, upper), unitOf(model, expression))}${active ? ', active' : ''}`,
    ]),
    ...Object.entries(answer.outputs).flatMap(([name, own]) =>
      meshNote(own, unitOf(model, name)).map((note) => [`  ${name}`, note]),
    ),
    ...(constraints.length > 0 ? [['feasible', feasible]] : []),
    [
      'certificate',
      certificate
        ? `within ${formatBound(certificate.distance)} of the full optimum (${certificate.guarantee})`
        : `none: ${answer.certificateReason}`,
    ],
    ['guarantee', answer.guarantee],
    ...(warning ? [['warning', warning]] : []),
    ...answer.minima
      .slice(1)
      .map(({ parameters, objective }) => [
        'other optimum',
        `${withUnit(formatBounded(objective), unit)} at ${formatPoint(parameters, model)}`,
      ]),
  ]);
}
