// A sweep from its input to the text of its answer. The route and the command line share it.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { decodeText, InputError } from '@ritz/input';
import type { QueryOptions, SweepQuery } from '@ritz/model';
import { readPoints } from './csv/read-points.ts';
import { csvHeader, csvRow } from './csv/write-results.ts';
import { toJson } from './http/json.ts';
import { LIMITS } from './limits.ts';
import type { LoadedModel } from './model-cache.ts';

/** How long a sweep works before other requests get their turn. */
const TURN_MILLISECONDS = 4;

/** The points as a list, or as a CSV file that messages call `label`. */
export type SweepInput = SweepQuery | (QueryOptions & { csv: Uint8Array; label: string });
export type SweepFormat = 'json' | 'csv';

/** Works in short turns, and gives up between two once `abandoned` says that nobody waits. */
export async function answerSweep(
  { file: { summary }, answers }: LoadedModel,
  input: SweepInput,
  format: SweepFormat,
  abandoned = (): boolean => false,
): Promise<string> {
  let query: SweepQuery;
  if ('csv' in input) {
    const { csv, label, ...options } = input;
    const parameters = summary.parameters.map(({ name }) => name);
    const text = decodeText(csv, label, LIMITS.sweep);
    const points = readPoints(text, label, parameters, (point) => answers.checkPoint(point));
    query = { ...options, points: await mapInTurns(points, (point) => point, abandoned) };
  } else {
    query = input;
  }

  const results = answers.sweep(query);
  if (format === 'json') {
    const texts = await mapInTurns(results, toJson, abandoned);
    return `{"model":"${summary.id}","results":[${texts.join(',')}]}`;
  }
  const rows = await mapInTurns(results, csvRow.bind(null, summary, query), abandoned);
  return csvHeader(summary, query) + rows.join('');
}

async function mapInTurns<Item, Result>(
  items: Iterable<Item>,
  convert: (item: Item, index: number) => Result,
  abandoned: () => boolean,
): Promise<Result[]> {
  const results: Result[] = [];
  let turnEnds = performance.now() + TURN_MILLISECONDS;
  for (const item of items) {
    results.push(convert(item, results.length));
    if (performance.now() < turnEnds) continue;
    await nextTurn();
    if (abandoned()) throw new InputError('the client closed the connection');
    turnEnds = performance.now() + TURN_MILLISECONDS;
  }
  return results;
}
