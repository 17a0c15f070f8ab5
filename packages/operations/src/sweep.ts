// A sweep from its input to the text of its answer. The route and the command line share it.
import { InputError } from '@ritz/errors';
import type { Point, SolveAnswer, SweepQuery } from '@ritz/model';
import { readPoints } from './csv/read-points.ts';
import { csvHeader, csvRows, type EndedQuery } from './csv/write-results.ts';
import { toJson } from './json.ts';
import { QUERY_LIMITS } from './limits.ts';
import type { OpenModel } from './open-model.ts';

/** The clock is read once for this many points. */
const POINTS_A_LOOK = 8;
/** Answers become text in batches of about this many values, which die young. */
const VALUES_A_BATCH = 128;
/** No parameter has this name. */
const NO_POINT = { '': 0 };

/** The points as a list, or as a CSV file that messages call `label`. */
export type SweepInput =
  SweepQuery | (Omit<SweepQuery, 'points'> & { csv: Uint8Array; label: string });
export type SweepFormat = 'json' | 'csv';

export class SweepTooLongError extends InputError {}

/** Throws `SweepTooLongError` once it has worked for `seconds`. */
export function answerSweep(
  model: OpenModel,
  input: SweepInput,
  format: SweepFormat,
  seconds = Infinity,
): Buffer {
  const deadline = performance.now() + 1000 * seconds;
  const { summary, answers } = model;
  const query: EndedQuery = 'csv' in input ? readCsv(model, input) : input;
  const outputs = (query.outputs ?? summary.outputs).length;
  checkLength(query.points.length, outputs);

  const isJson = format === 'json';
  const head = isJson ? `{"model":"${summary.id}","results":[` : csvHeader(summary, query);
  const pieces = [Buffer.from(head)];
  let batch: SolveAnswer[] = [];
  let done = 0;
  const { faults } = query;
  // What was read of a bad row may look like a point, but is none.
  const points = faults
    ? query.points.map((own, k) => (faults.has(k) ? NO_POINT : own))
    : query.points;
  for (const result of answers.sweep({ ...query, points })) {
    if (faults?.has(done)) result.error = faults.get(done);
    if (done % POINTS_A_LOOK === 1 && performance.now() > deadline) {
      throw new SweepTooLongError(
        `points: only ${done} of ${query.points.length} fit in the limit of ${seconds} s; ` +
          'split the sweep',
      );
    }
    const isLast = ++done === query.points.length;
    if (batch.push(result) * (1 + outputs) < VALUES_A_BATCH && !isLast) continue;
    const text = isJson
      ? toJson(batch).slice(1, -1) + (isLast ? '' : ',')
      : csvRows(summary, query, batch, done - batch.length);
    pieces.push(Buffer.from(text));
    batch = [];
  }
  return Buffer.concat([...pieces, Buffer.from(isJson ? ']}' : '')]);
}

function readCsv(
  { summary, answers }: OpenModel,
  { csv, label, ...options }: Exclude<SweepInput, SweepQuery>,
): EndedQuery {
  const check = (point: Point): number[] => answers.checkPoint(point);
  return { ...options, ...readPoints(csv, label, summary, check, options.markErrors) };
}

function checkLength(points: number, outputs: number): void {
  if (points > QUERY_LIMITS.sweepPoints) {
    throw new InputError(
      `points: ${points} are over the limit of ${QUERY_LIMITS.sweepPoints}; split the sweep`,
    );
  }
  if (points * outputs > QUERY_LIMITS.values) {
    throw new InputError(
      `points: ${points} with ${outputs} outputs each are over the limit of ` +
        `${QUERY_LIMITS.values} values; split the sweep, or name fewer outputs`,
    );
  }
}
