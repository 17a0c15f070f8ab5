import { InputError, quote } from '@ritz/errors';
import { MOST_STEPS, type ModelSummary, type Run } from '@ritz/model';
import {
  columnsAmong,
  columnsNeeded,
  readColumns,
  type Columns,
  type TextColumn,
} from '@ritz/tables';
import { timeOf } from '@ritz/studies';
import { decodeText } from '@ritz/text';
import { QUERY_LIMITS } from '../limits.ts';

const TIME_COLUMN = /^(t|time|time ?stamp|date[ _]?time|elapsed|seconds)(?![a-z\d])/i;
const OTHER_UNIT = /[ _[(/](ms|us|µs|min|mins|minutes|h|hr|hours|d|days)[\])]?$/i;
const TIMESTAMP = /^\d{4}[-/]\d\d[-/]\d\d[T ]\d\d:\d\d(:\d\d([.,]\d+)?)? ?(Z|[+-]\d\d:?\d\d)?$/;
/** A spreadsheet may save a date as days since 1900. These are the years 2000 to 2099. */
const SERIAL_DAYS = [36_526, 73_050];

/** What a table leaves to be said: the parameters that have no column, and where the run starts. */
export type RunOptions = Partial<Pick<Run, 'parameters' | 'start' | 'state' | 'from'>>;

/**
 * Reads a log: a time column, and a column for each parameter that `options` lacks. A row's values hold
 * in the step that ends at its time, so a row at the run's start has no step. With `leavesOpen`, a
 * parameter may have neither a column nor a value.
 */
export function readSignals<Options extends RunOptions>(
  csv: Uint8Array,
  label: string,
  model: Pick<ModelSummary, 'id' | 'parameters'>,
  options: Options,
  leavesOpen = false,
): Options & Run {
  const text = decodeText(csv, label, QUERY_LIMITS.tableBytes);
  const most = { rows: MOST_STEPS + 1, otherCells: QUERY_LIMITS.sweepExtraCells };
  const read = (names: string[]): Columns<number[]> =>
    readColumns(text, label, { names, most, row: (values) => values });
  const given = options.parameters ?? {};
  const lacking = model.parameters.filter(({ name }) => !Object.hasOwn(given, name));
  const names = leavesOpen
    ? columnsAmong(
        text,
        lacking.map(({ name }) => name),
      )
    : columnsNeeded(text, lacking);
  if (names.length === 0)
    throw new InputError(`${label}: no column is for a parameter that still needs a value`);
  const { rows, others } = read(names);
  const twice = others.find(({ name }) => Object.hasOwn(given, name));
  if (twice)
    throw new InputError(`${label}: ${twice.name} has a column and a value too; give one of them`);

  const column = timeColumn(others, label);
  const times = column.cells[0]?.includes(':')
    ? column.cells.map((cell) => secondsOf(cell, label))
    : read([column.name, ...names]).rows.map(([time]) => time);
  if (/stamp|date/i.test(column.name) && times[0] > SERIAL_DAYS[0] && times[0] < SERIAL_DAYS[1]) {
    throw new InputError(
      `${label}: ${quote(column.cells[0])} looks like a spreadsheet's count of days; save it as a date, or name the column "time" if it is in the document's unit`,
    );
  }
  const { state } = options;
  const stated = options.start ?? (state === undefined ? times[0] : timeOf(model, state));
  const first = Number(isSame(times[0], stated));
  // The log's own time is taken, so that a state's rounding cannot add up from call to call.
  const start = first ? times[0] : stated;
  const step = times.slice(first).map((time, k) => {
    const before = k + first === 0 ? start : times[k + first - 1];
    if (time > before && !isSame(time, before)) return lengthOf(before, time);
    const earlier =
      k + first === 0 ? `the run's start, ${start}` : quote(column.cells[k + first - 1]);
    throw new InputError(
      `${label}: the time ${quote(column.cells[k + first])} does not come after ${earlier}`,
    );
  });
  if (step.length === 0)
    throw new InputError(`${label}: give a row for the start, and one for the end of each step`);
  const signals = names.map(
    (name, i) => [name, oneIfAlike(rows.slice(first).map((row) => row[i]))] as const,
  );
  const parameters = { ...given, ...Object.fromEntries(signals) };
  return { ...options, parameters, start, step: oneIfAlike(step), steps: step.length };
}

function timeColumn(columns: readonly TextColumn[], label: string): TextColumn {
  const found = columns.filter(({ name }) => TIME_COLUMN.test(name));
  const column = found.find(({ name }) => /^time\b/i.test(name)) ?? found[0];
  if (!column) throw new InputError(`${label}: there is no column of times; name it "time"`);
  if (!OTHER_UNIT.test(column.name)) return column;
  throw new InputError(
    `${label}: Ritz converts no units, and ${quote(column.name)} is not in seconds; give times in the document's unit, under the name "time"`,
  );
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

function oneIfAlike(values: number[]): number | number[] {
  return values.every((value) => value === values[0]) ? values[0] : values;
}
