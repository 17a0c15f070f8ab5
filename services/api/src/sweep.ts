// A sweep from its input to the text of its answer. The route and the command line share it.
import { decodeText, InputError } from '@ritz/input';
import type { Answers, ModelSummary, Point, QueryOptions, SweepQuery } from '@ritz/model';
import { readPoints } from './csv/read-points.ts';
import { csvHeader, csvRow } from './csv/write-results.ts';
import { toJson } from './http/json.ts';
import { LIMITS } from './limits.ts';

export { readPoints };

/** The clock is read once for this many points. */
const POINTS_A_LOOK = 8;
/** Text is encoded in pieces of about this length, which die young and cost the collector little. */
const PIECE_LENGTH = 32 * 1024;

export interface QueriedModel {
  readonly summary: ModelSummary;
  readonly answers: Answers;
}

/** The points as a list, or as a CSV file that messages call `label`. */
export type SweepInput = SweepQuery | (QueryOptions & { csv: Uint8Array; label: string });
export type SweepFormat = 'json' | 'csv';

export class SweepTooLongError extends InputError {}

/** Throws `SweepTooLongError` once it has worked for `seconds`. */
export function answerSweep(
  model: QueriedModel,
  input: SweepInput,
  format: SweepFormat,
  seconds = Infinity,
): Buffer {
  const deadline = performance.now() + 1000 * seconds;
  const { summary, answers } = model;
  const query = 'csv' in input ? readCsv(model, input) : input;
  checkLength(query.points.length, (query.outputs ?? summary.outputs).length);

  const isJson = format === 'json';
  const pieces: Buffer[] = [];
  let text = isJson ? `{"model":"${summary.id}","results":[` : csvHeader(summary, query);
  let done = 0;
  for (const result of answers.sweep(query)) {
    if (done % POINTS_A_LOOK === 1 && performance.now() > deadline) {
      throw new SweepTooLongError(
        `points: only ${done} of ${query.points.length} fit in the limit of ${seconds} s; ` +
          'split the sweep',
      );
    }
    if (isJson) text += done === 0 ? toJson(result) : `,${toJson(result)}`;
    else text += csvRow(summary, query, result, done);
    done++;
    if (text.length < PIECE_LENGTH) continue;
    pieces.push(Buffer.from(text));
    text = '';
  }
  return Buffer.concat([...pieces, Buffer.from(isJson ? `${text}]}` : text)]);
}

function readCsv(
  { summary, answers }: QueriedModel,
  { csv, label, ...options }: Exclude<SweepInput, SweepQuery>,
): SweepQuery {
  const parameters = summary.parameters.map(({ name }) => name);
  const text = decodeText(csv, label, LIMITS.sweep);
  const check = (point: Point): void => void answers.checkPoint(point);
  return { ...options, points: [...readPoints(text, label, parameters, check)] };
}

function checkLength(points: number, outputs: number): void {
  if (points > LIMITS.sweepPoints) {
    throw new InputError(
      `points: ${points} are over the limit of ${LIMITS.sweepPoints}; split the sweep`,
    );
  }
  if (points * outputs > LIMITS.sweepValues) {
    throw new InputError(
      `points: ${points} with ${outputs} outputs each are over the limit of ` +
        `${LIMITS.sweepValues} values; split the sweep, or name fewer outputs`,
    );
  }
}
