import { InputError } from '@ritz/errors';
import type { FieldAnswer, Point, QueryOptions } from '@ritz/model';
import type { Command } from 'commander';
import {
  given,
  modelCommand,
  parseNames,
  parsePoint,
  queryOptions,
  withQueryOptions,
  type ModelOptions,
} from '../arguments.ts';
import { checkWritable, writeOutput } from '../files.ts';
import { openQueriedModel } from '../models/open.ts';
import { basisNote, normNote, noteTolerance, print } from '../text.ts';

interface Options extends ModelOptions, QueryOptions {
  readonly fields?: string[];
  readonly out?: string;
}

export function addFieldCommand(program: Command): void {
  withQueryOptions(
    modelCommand(program, 'field', 'the full-size solution, as text, VTU or a picture'),
  )
    .argument('[parameters...]', 'NAME=NUMBER for each parameter')
    .option(
      '--fields <names>',
      'the fields wanted, between commas (default: all); also sensitivity.PARAMETER and adjoint.OUTPUT',
      parseNames,
    )
    .option('--out <file>', 'write FILE.vtu, for ParaView, or FILE.svg, a picture of a 2D field')
    .action(async (model: string, words: string[], options: Options) => {
      const { server, fields, out } = options;
      const parameters = parsePoint(words);
      const write = out === undefined ? undefined : await writerOf(out);
      const query = given({ parameters, ...queryOptions(options), fields });
      const answer = await (await openQueriedModel(model, server)).ask('field', query);
      await write?.(answer, parameters);
      print(answer, options, () => describe(answer, out === undefined));
      noteTolerance(answer);
    });
}

async function writerOf(
  path: string,
): Promise<(answer: FieldAnswer, point: Point) => Promise<void>> {
  if (!/\.(vtu|svg)$/i.test(path)) {
    throw new InputError(`--out ${path}: give a file that ends in .vtu, or in .svg for a picture`);
  }
  await checkWritable(path);
  const format = /\.svg$/i.test(path)
    ? (await import('../picture/svg.ts')).fieldToSvg
    : (await import('@ritz/operations')).fieldToVtu;
  return async (answer, point) => {
    await writeOutput(path, Buffer.from(format(answer, point)));
    console.error(`wrote ${path}`);
  };
}

/** All but the values are comments, so that a field loads as a table with a line for each node or cell. */
function describe(answer: FieldAnswer, withValues: boolean): string[] {
  return [
    `# ${basisNote(answer)}`,
    ...Object.entries(answer.fields).flatMap(([name, field]) => {
      const { values, components = 1, location } = field;
      const count = values.length / components;
      const line = (k: number): string =>
        values.slice(k * components, (k + 1) * components).join(' ');
      return [
        `# ${name}: ${count} ${location ?? 'values'}, ${normNote(field)}`,
        ...(withValues ? [Array.from({ length: count }, (_, k) => line(k)).join('\n')] : []),
      ];
    }),
  ];
}
