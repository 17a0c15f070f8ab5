import { InputError } from '@ritz/errors';
import type { ModelSummary, OptimizeAnswer } from '@ritz/model';
import { unitOf, withUnit } from '@ritz/model/units';
import type { Command } from 'commander';
import {
  collect,
  given,
  modelCommand,
  parseNumber,
  parsePoint,
  type ModelOptions,
} from '../arguments.ts';
import { readDesignFlags, withDesignFlags, type DesignFlags } from '../design-flags.ts';
import { formatBound, formatBounded, formatInterval, meshNote } from '../digits.ts';
import { fallShort } from '../exit.ts';
import { openQueriedModel } from '../models/open.ts';
import { optionalRun } from '../run-file.ts';
import { askStudy } from '../study.ts';
import { formatPoint, print, table } from '../text.ts';

interface Options extends ModelOptions, DesignFlags {
  readonly minimize?: string;
  readonly maximize?: string;
  readonly start?: string[];
  readonly method?: string;
  readonly maxIterations?: number;
}

export function addOptimizeCommand(program: Command): void {
  withDesignFlags(
    modelCommand(
      program,
      'optimize',
      'minimise or maximise an expression of outputs and parameters',
    )
      .option('--minimize <expression>', 'what to make least')
      .option('--maximize <expression>', 'what to make greatest'),
  )
    .option('--start <name=number>', 'where to start; may be repeated', collect)
    .option('--method <name>', 'the method (default: auto)')
    .option('--max-iterations <n>', 'the most iterations of each search', parseNumber)
    .option('--enrich', 'make the model exact along the way, until the optimum is certified')
    .option('--out <file>', 'with --enrich: the file for that model')
    .action(async (model: string, options: Options) => {
      const { minimize, maximize, start, method, maxIterations } = options;
      const request = given({
        ...{ minimize, maximize, method, maxIterations },
        ...readDesignFlags(options),
        start: start && parsePoint(start),
      });
      if (options.out !== undefined && !options.enrich)
        throw new InputError('--out goes with --enrich');
      const queried = await openQueriedModel(model, options.server);
      const run = await optionalRun(queried, options);
      const answer = await askStudy(queried, 'optimize', given({ ...request, run }), options);
      const summary = await queried.summary();
      const objective = unitOf(summary, (minimize ?? maximize)!.trim());
      print(answer, options, () => describe(answer, summary, objective));
      if (answer.status !== 'converged') fallShort('goalNotMet', `the status is ${answer.status}`);
      else if (answer.gapMet === false) fallShort('goalNotMet', 'the gap is not met');
    });
}

/** An end that has no bound is the largest double. */
function formatRange({ lower, upper }: { lower: number; upper: number }): string {
  if (lower === -Number.MAX_VALUE && upper === Number.MAX_VALUE) return 'without a bound';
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
    ...constraints.map(({ expression, lower, upper, active, worstAt }) => [
      'constraint',
      `${expression} ${withUnit(formatRange({ lower, upper }), unitOf(model, expression))}${active ? ', active' : ''}` +
        (worstAt ? `; worst at ${formatPoint(worstAt, model)}` : ''),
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
    ...(answer.forAllProved === undefined ? [] : [['worst case', answer.forAllReason ?? 'proved']]),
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
