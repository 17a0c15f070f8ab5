import type { FieldAnswer, QueryOptions } from '@ritz/model';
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
import { openTarget } from '../targets/target.ts';
import { basisNote, formatBound, print } from '../text.ts';

interface Options extends ModelOptions, QueryOptions {
  readonly fields?: string[];
  readonly vtu?: string;
}

export function addFieldCommand(program: Command): void {
  withQueryOptions(modelCommand(program, 'field', 'the full-size solution, as text or VTU'))
    .argument('[parameters...]', 'NAME=NUMBER for each parameter')
    .option('--fields <names>', 'the fields wanted, between commas (default: all)', parseNames)
    .option('--vtu <file>', 'write the mesh and the fields to this file, for ParaView')
    .action(async (model: string, words: string[], options: Options) => {
      const { server, fields, vtu } = options;
      const parameters = parsePoint(words);
      const query = given({ parameters, ...queryOptions(options), fields });
      const answer = await (await openTarget(model, server)).ask('field', query);
      if (vtu !== undefined) {
        const { fieldToVtu } = await import('@ritz/model');
        const { writeOutput } = await import('../files.ts');
        await writeOutput(vtu, new TextEncoder().encode(fieldToVtu(answer, parameters)));
      }
      print(answer, options, () => describe(answer, vtu === undefined));
    });
}

/** All but the values are comments, so that a field loads as a table with a line for each node or cell. */
function describe(answer: FieldAnswer, withValues: boolean): string[] {
  return [
    `# ${basisNote(answer)}`,
    ...Object.entries(answer.fields).flatMap(([name, field]) => {
      const { values, components = 1, location, norm, normBound } = field;
      const count = values.length / components;
      const line = (k: number): string =>
        values.slice(k * components, (k + 1) * components).join(' ');
      return [
        `# ${name}: ${count} ${location ?? 'values'}, norm ${norm}, error at most ${formatBound(normBound)}`,
        ...(withValues ? [Array.from({ length: count }, (_, k) => line(k)).join('\n')] : []),
      ];
    }),
  ];
}
