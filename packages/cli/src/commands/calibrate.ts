import { InputError } from '@ritz/errors';
import { rounded } from '@ritz/expression';
import type { CalibrateAnswer, CalibrateRequest, ModelSummary } from '@ritz/model';
import { withUnit } from '@ritz/model/units';
import { OPERATIONS, readCalibration } from '@ritz/operations';
import type { Command } from 'commander';
import {
  collect,
  given,
  operationCommand,
  parseNames,
  parseNumber,
  parsePoint,
  sizeOption,
  type ModelOptions,
} from '../arguments.ts';
import { formatEstimate, formatInterval } from '../digits.ts';
import { fallShort } from '../exit.ts';
import { readDataFile } from '../json-file.ts';
import { openQueriedModel } from '../models/open.ts';
import { withFrom } from '../run-file.ts';
import { askStudy, withStudyOptions, type StudyOptions } from '../study.ts';
import { basisNote, formatPoint, print, printWarnings, table } from '../text.ts';

interface Options extends ModelOptions, StudyOptions {
  readonly unknown?: string[];
  readonly noise?: string[];
  readonly ignore?: string[];
  readonly from?: string[];
  readonly start?: string[];
  readonly starts?: number;
  readonly substeps?: number;
  readonly size?: number;
}

export function addCalibrateCommand(program: Command): void {
  withFrom(withStudyOptions(operationCommand(program, OPERATIONS.calibrate)))
    .argument('<readings>', "a CSV file, or the route's request as JSON; - for standard input")
    .argument('[parameters...]', 'NAME=NUMBER for each known parameter that the file lacks')
    .option('--unknown <names>', 'the parameters to fit, between commas', parseNames)
    .option(
      '--noise <output=sd>',
      "a reading's standard deviation; may be repeated (default: estimated)",
      parseNames,
    )
    .option('--ignore <columns>', 'columns to pass over, between commas', parseNames)
    .option('--start <name=number>', 'a first guess; may be repeated', collect)
    .option('--starts <n>', 'the number of starting points (default: 8)', parseNumber)
    .option('--substeps <n>', 'take each step of a run in n parts (default: 1)', parseNumber)
    .addOption(sizeOption())
    .action(async (model: string, path: string, words: string[], options: Options) => {
      const queried = await openQueriedModel(model, options.server);
      const summary = await queried.summary();
      const request = await readRequest(summary, path, words, options);
      const answer = await askStudy(queried, 'calibrate', request, options);
      print(answer, options, () => describe(answer, summary));
      printWarnings(answer.warnings);
      if (answer.status !== 'converged') fallShort('goalNotMet', `the status is ${answer.status}`);
    });
}

async function readRequest(
  model: ModelSummary,
  path: string,
  words: readonly string[],
  { unknown, noise, ignore, from, start, starts, substeps, size }: Options,
): Promise<object> {
  const { bytes, label, json } = await readDataFile(path);
  const file: Partial<CalibrateRequest> = Array.isArray(json)
    ? { observations: json }
    : { ...json };
  if (!unknown && !file.unknown) throw new InputError('name the parameters to fit with --unknown');
  const request = {
    ...file,
    ...given({ unknown, starts, substeps, size, noise: noise && parsePoint(noise) }),
    ...given({ start: start && parsePoint(start) }),
    parameters: { ...file.parameters, ...parsePoint(words) },
  };
  if (!json) {
    const options = { ...request, ignore, from: from && parsePoint(from) };
    return readCalibration(bytes, label, model, options);
  }
  if (ignore || from) throw new InputError('--ignore and --from go with a CSV file');
  return request;
}

function describe(answer: CalibrateAnswer, model: ModelSummary): string[] {
  const { parameters, correlation, outputs, chiSquare, degreesOfFreedom, pValue } = answer;
  const names = Object.keys(parameters);
  const short = (value: number): string => String(rounded(value, 2));
  const errors = (['model', 'mesh', 'step'] as const).filter((kind) =>
    names.some((name) => `${kind}Error` in parameters[name]),
  );
  const rows = Object.entries(parameters).map(([name, own]) => {
    const { value, sd, lower, upper, modelError, edge, unit } = own;
    if (sd === null) return [name, 'undetermined'];
    return [
      name,
      withUnit(formatEstimate(value, Math.max(sd, modelError!)), unit) + (edge ? ` (${edge})` : ''),
      short(sd),
      formatInterval(lower, upper),
      ...errors.map((kind) => own[`${kind}Error`]!.toExponential(1)),
    ];
  });
  const pairs = names.flatMap((a, i) =>
    names
      .slice(0, i)
      .map((b) => ['correlation', `${correlation[a][b].toFixed(3)} of ${b} and ${a}`]),
  );
  const fits = Object.entries(outputs).map(([name, { residuals, noise, unit }]) => {
    const typical = Math.sqrt(residuals.reduce((sum, own) => sum + own ** 2, 0) / residuals.length);
    const [misfit, given] = [typical, noise].map((own) => withUnit(short(own), unit));
    return [
      name,
      `${residuals.length} readings, off by ${misfit} (root mean square); noise ${given}`,
    ];
  });
  const goodness = pValue === null ? '' : `; p-value ${short(pValue)}`;
  return [
    ...table([
      ['', 'value', 'standard error', '95% interval', ...errors.map((kind) => `${kind} error`)],
      ...rows,
    ]),
    '',
    ...table([
      ...pairs,
      ...fits,
      [
        'chi-square',
        `${rounded(chiSquare, 4)} on ${degreesOfFreedom} degrees of freedom${goodness}`,
      ],
      ...answer.alternatives.map((own) => [
        'alternative',
        `${formatPoint(own.parameters, model)}; chi-square ${rounded(own.chiSquare, 4)}`,
      ]),
    ]),
    basisNote(answer),
  ];
}
