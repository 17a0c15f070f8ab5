import { InputError } from '@ritz/errors';
import type { ModelSummary, ParetoAnswer } from '@ritz/model';
import { unitOf, withUnit } from '@ritz/model/units';
import type { Command } from 'commander';
import { given, modelCommand, parseNumber, type ModelOptions } from '../arguments.ts';
import { readDesignFlags, withDesignFlags, type DesignFlags } from '../design-flags.ts';
import { formatBounded } from '../digits.ts';
import { fallShort } from '../exit.ts';
import { openQueriedModel } from '../models/open.ts';
import { optionalRun } from '../run-file.ts';
import { askStudy } from '../study.ts';
import { formatPoint, print, printWarnings, table } from '../text.ts';

interface Options extends ModelOptions, DesignFlags {
  readonly count?: number;
}

export function addParetoCommand(program: Command): void {
  // In the order in which they are given, whichever flag each has.
  const goals: [sense: string, text: string][] = [];
  const goal = (sense: string) => (text: string) => goals.push([sense, text]);
  withDesignFlags(
    modelCommand(program, 'pareto', 'find the best trade-offs between two objectives')
      .option('--minimize <expression>', 'an objective to make least', goal('minimize'))
      .option('--maximize <expression>', 'an objective to make greatest', goal('maximize'))
      .option('--count <n>', 'the most designs (default: 17)', parseNumber),
  ).action(async (model: string, options: Options) => {
    if (goals.length !== 2)
      throw new InputError('give two objectives, each after --minimize or --maximize');
    const objectives = goals.map(([sense, text]) => ({ [sense]: text }));
    const request = { objectives, count: options.count, ...readDesignFlags(options) };
    const queried = await openQueriedModel(model, options.server);
    const run = await optionalRun(queried, options);
    const answer = await askStudy(queried, 'pareto', given({ ...request, run }), options);
    const summary = await queried.summary();
    const texts = goals.map(([, text]) => text.trim());
    print(answer, options, () => describe(answer, summary, texts));
    const { status, gapMet, infeasibleReason, optimumReason, forAllReason } = answer;
    printWarnings([optimumReason, forAllReason].filter((reason) => reason !== undefined));
    if (status !== 'converged')
      fallShort('goalNotMet', infeasibleReason ?? `the status is ${status}`);
    else if (gapMet === false) fallShort('goalNotMet', 'the gap is not met');
  });
}

function describe(answer: ParetoAnswer, model: ModelSummary, texts: readonly string[]): string[] {
  const rows = answer.front.map(({ objectives, parameters }) => [
    ...objectives.map((own, k) => withUnit(formatBounded(own), unitOf(model, texts[k]))),
    formatPoint(parameters, model),
  ]);
  return [
    ...table([[...texts, 'parameters'], ...rows]),
    `guarantee: ${answer.guarantee}${answer.gapMet ? '; each design is proved unbeaten, to within the gap' : ''}`,
  ];
}
