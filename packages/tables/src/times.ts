// The time column of a log.
import { InputError, quote } from '@ritz/errors';
import type { TextColumn } from './columns.ts';

const TIME_COLUMN = /^(time|time ?stamp|date[ _]?time|elapsed|seconds)(?![a-z\d])/i;
/** The units of time but the second. */
const OTHER_UNITS =
  '[mnuµ](s|secs?)|(milli|micro|nano)sec(ond)?s?|min(ute)?s?|h|h(ou)?rs?|d|days?|weeks?|months?|y(ea)?rs?';
/** One of them at the end of a heading or of its brackets. */
const OTHER_UNIT = new RegExp(String.raw`[^a-z\d](${OTHER_UNITS})(?=\W*$|\s*[\])）])`, 'i');
/** Only a unit of time may follow a `t`, since `T_room` and `T (°C)` are temperatures. */
const SHORT_NAME = new RegExp(
  String.raw`^t(\W*(?:_|\b)(s|secs?|seconds|${OTHER_UNITS})[\])）]?)?$`,
  'i',
);
/** So are `T` and `T_s`. */
const TEMPERATURE = /^T\w*$/;
const TIMESTAMP = /^\d{4}[-/]\d\d[-/]\d\d[T ]\d\d:\d\d(:\d\d([.,]\d+)?)? ?(Z|[+-]\d\d:?\d\d)?$/;
/** A spreadsheet may save a date as days since 1900. These are the years 2000 to 2099. */
const SERIAL_DAYS = [36_526, 73_050];

export interface Steps {
  /** The time before the first step. */
  readonly start: number;
  /** The row at which the first step ends: 1 if row 0 only marks the start. */
  readonly first: number;
  readonly lengths: number[];
}

export function findTimeColumn(
  columns: readonly TextColumn[],
  label: string,
): TextColumn | undefined {
  const found = columns.filter(({ name }) => TIME_COLUMN.test(name));
  const column =
    found.find(({ name }) => /^time\b/i.test(name)) ??
    columns.find(({ name }) => name === 't') ??
    found.at(0) ??
    columns.find(({ name }) => SHORT_NAME.test(name) && !TEMPERATURE.test(name));
  // Dates have no unit, whatever their heading says of their form.
  if (!column || !OTHER_UNIT.test(column.name) || TIMESTAMP.test(column.cells[0] ?? ''))
    return column;
  throw new InputError(
    `${label}: Ritz converts no units, and ${quote(column.name)} is not in seconds; give times in the document's unit, under the name "time"`,
  );
}

/** Each row ends a step. `numbers` reads the column, if it holds no dates. The run starts at `stated`, or else at the first row. */
export function readSteps(
  column: TextColumn,
  numbers: () => number[],
  label: string,
  stated?: number,
): Steps {
  const times = column.cells[0]?.includes(':')
    ? column.cells.map((cell) => secondsOf(cell, label))
    : numbers();
  if (/stamp|date/i.test(column.name) && times[0] > SERIAL_DAYS[0] && times[0] < SERIAL_DAYS[1]) {
    throw new InputError(
      `${label}: ${quote(column.cells[0])} looks like a spreadsheet's count of days; save it as a date, or name the column "time" if it is in the document's unit`,
    );
  }
  const first = Number(isSame(times[0], stated ?? times[0]));
  // The log's own time is taken, so that a state's rounding cannot add up from call to call.
  const start = first ? times[0] : stated!;
  const lengths = times.slice(first).map((time, k) => {
    const before = k + first === 0 ? start : times[k + first - 1];
    if (time > before && !isSame(time, before)) return lengthOf(before, time);
    const earlier =
      k + first === 0 ? `the run's start, ${start}` : quote(column.cells[k + first - 1]);
    throw new InputError(
      `${label}: the time ${quote(column.cells[k + first])} does not come after ${earlier}`,
    );
  });
  if (lengths.length === 0)
    throw new InputError(`${label}: give a row for the start, and one for the end of each step`);
  return { start, first, lengths };
}

/** Since 1970. A time without a zone counts as UTC. */
function secondsOf(cell: string, label: string): number {
  const match = TIMESTAMP.exec(cell);
  // A Date keeps only milliseconds, so the fraction of a second is added apart.
  const fraction = match?.[2] ?? '';
  const iso = cell.replace(fraction, '').replaceAll('/', '-').replace(' ', 'T').replace(' ', '');
  const milliseconds = match ? Date.parse(match[3] ? iso : `${iso}Z`) : NaN;
  if (Number.isFinite(milliseconds)) return milliseconds / 1000 + Number(`0.${fraction.slice(1)}`);
  throw new InputError(`${label}: ${quote(cell)} is not a time like 2026-03-01 14:05:00`);
}

/** A state's time is a sum of steps, with its rounding. */
function isSame(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-13 * Math.max(Math.abs(a), Math.abs(b));
}

/** The shortest decimal within the times' rounding, so that steps which were written alike are alike. */
function lengthOf(before: number, time: number): number {
  const length = time - before;
  const rounding = Number.EPSILON * (Math.max(Math.abs(before), Math.abs(time)) + length);
  for (let digits = 1; digits < 16; digits++) {
    const short = Number(length.toPrecision(digits));
    if (Math.abs(short - length) <= rounding) return short;
  }
  return length;
}

export function oneIfAlike(values: number[]): number | number[] {
  return values.every((value) => value === values[0]) ? values[0] : values;
}
