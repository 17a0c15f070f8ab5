// A table of measurements: steady states row by row, or a logger's record of one run.
import { InputError, quote, unknownName } from '@ritz/errors';
import { GAP, headings, readColumns, type Columns, type TextColumn } from './columns.ts';
import { isHeadingOf } from './header.ts';
import { findTimeColumn, oneIfAlike, readSteps, type Steps } from './times.ts';
import { withoutUnits, type Labelled } from './units.ts';

const MOST = { rows: 100_000, otherCells: 5_000_000 };

export interface ReadingsWanted {
  readonly parameters: readonly Labelled[];
  readonly outputs: readonly string[];
  readonly outputDetails?: Readonly<Record<string, { readonly unit?: string }>>;
  /** Present if the model can run in time. */
  readonly time?: object;
}

export interface TableObservation {
  parameters: Record<string, number | number[]>;
  readings: Record<string, number | null | (number | null)[]>;
  start?: number;
  step?: number | number[];
  steps?: number;
  from?: Record<string, number>;
}

export interface ReadingsOptions {
  /** Columns to pass over. */
  readonly ignore?: readonly string[];
  /** The parameters that have a value already, which a column must not contradict. */
  readonly parameters?: object;
  /** For a run. */
  readonly from?: Record<string, number>;
}

/** A table with a time column is one run. In any other, each row is a steady state. */
export function readObservations(
  written: string,
  label: string,
  model: ReadingsWanted,
  { ignore = [], parameters: given = {}, from }: ReadingsOptions = {},
): TableObservation[] {
  const all = [...model.parameters.map(({ name }) => name), ...model.outputs];
  const isIgnored = (name: string): boolean => ignore.some((own) => isAlike(own, name));
  const labelled = model.outputs.map((name) => ({ name, unit: model.outputDetails?.[name]?.unit }));
  const text = withoutUnits(written, [...model.parameters, ...labelled], ignore);
  const cells = headings(text, all).filter((cell) => !isIgnored(cell));
  const hasColumn = (name: string): boolean =>
    cells.some((cell) => (all.includes(cell) ? cell === name : isHeadingOf(cell, name)));
  const outputs = model.outputs.filter(hasColumn);
  const inputs = all.filter((name) => hasColumn(name) && !outputs.includes(name));
  const twice = inputs.find((name) => Object.hasOwn(given, name));
  if (twice)
    throw new InputError(`${label}: ${twice} has a column and a value too; give one of them`);
  const noReadings = new InputError(
    `${label}: no column has the name of an output; name the readings' columns ${model.outputs.slice(0, 16).join(' or ')}`,
  );
  if (inputs.length + outputs.length === 0) throw noReadings;

  const names = [...inputs, ...outputs];
  const read = (own: string[], gaps: string[]): Columns<number[]> =>
    readColumns(text, label, { names: own, gaps, most: MOST, row: (values) => values });
  const table = read(names, names);
  const others = table.others.filter(({ name }) => !isIgnored(name));
  const time = findTimeColumn(others, label);
  // A column of remarks cannot be meant as readings.
  const stray = others.find((own) => own !== time && isNumeric(own));
  if (stray) {
    throw new InputError(
      `${label}: a column matches no output or parameter: ${unknownName('name', stray.name, all)}; rename it, or name it under "ignore"`,
    );
  }
  if (outputs.length === 0) throw noReadings;
  if (table.rows.length === 0) throw new InputError(`${label}: there is no row under the header`);

  if (time && !model.time) {
    throw new InputError(
      `${label}: it has a column of times, but the model is steady; if each row is a steady state, name ${quote(time.name)} under "ignore"`,
    );
  }
  if (time) {
    const numbers = (): number[] => read([time.name, ...names], names).rows.map(([own]) => own);
    const run = runOf(
      { inputs, outputs, rows: table.rows, time },
      readSteps(time, numbers, label),
      label,
    );
    return [{ ...run, ...(from && { from }) }];
  }
  if (from) throw new InputError(`${label}: "from" is for a run, but there is no column of times`);
  // This time, a gap among the parameters is refused with its line.
  return read(names, outputs).rows.map((row) => ({
    parameters: Object.fromEntries(inputs.map((name, i) => [name, row[i]])),
    readings: Object.fromEntries(outputs.map((name, j) => [name, orNull(row[inputs.length + j])])),
  }));
}

interface Log {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The inputs and then the outputs, with NaN in a gap. */
  readonly rows: readonly number[][];
  readonly time: TextColumn;
}

function runOf(log: Log, { start, first, lengths }: Steps, label: string): TableObservation {
  const { inputs, outputs, rows } = log;
  const counts = partsOf(lengths);
  /** An entry for each step, from those of the rows. */
  const spread = <Entry>(entry: (row: number, isLast: boolean) => Entry): Entry[] =>
    counts.flatMap((count, k) =>
      Array.from({ length: count }, (_, part) => entry(first + k, part === count - 1)),
    );
  const step = spread((row) => lengths[row - first] / counts[row - first]);
  const signals = inputs.map((name, i) => {
    const values = filled(log, i, label);
    return [name, oneIfAlike(spread((row) => values[row]))] as const;
  });
  const readings = outputs.map((name, j) => {
    const own = spread((row, isLast) => (isLast ? orNull(rows[row][inputs.length + j]) : null));
    return [name, own] as const;
  });
  return {
    parameters: Object.fromEntries(signals),
    ...{ start, step: oneIfAlike(step), steps: step.length },
    readings: Object.fromEntries(readings),
  };
}

/** Where a log of mostly even steps lacks rows, one long step would be far less accurate than they. */
function partsOf(lengths: readonly number[]): number[] {
  const usual = Float64Array.from(lengths).sort()[(lengths.length - 1) >> 1];
  const even = lengths.filter((length) => Math.abs(length / usual - 1) < 0.1).length;
  const counts = lengths.map((length) => Math.max(Math.round(length / usual), 1));
  const fits = counts.reduce((sum, count) => sum + count) <= MOST.rows;
  return 2 * even > lengths.length && fits ? counts : counts.map(() => 1);
}

/** A signal's gaps take its next value, if that is also its last, or if the whole row is empty. */
function filled({ inputs, rows, time }: Log, i: number, label: string): number[] {
  const values = rows.map((row) => row[i]);
  const next = [...values];
  for (let k = rows.length - 2; k >= 0; k--) if (Number.isNaN(next[k])) next[k] = next[k + 1];
  for (let k = 1, last = values[0]; k < rows.length; k++) {
    if (!Number.isNaN(values[k])) last = values[k];
    else if (next[k] !== last && !rows[k].every(Number.isNaN)) {
      throw new InputError(
        `${label}: ${inputs[i]} has a gap at the time ${quote(time.cells[k])}, and what it was there cannot be told; give it a value, or remove the row`,
      );
    }
    // Empty rows at the end come after every reading, so any value serves.
    else if (Number.isNaN(next[k])) next[k] = last;
  }
  return next;
}

/** Whether most of its cells that are no gaps start as a number does. */
function isNumeric({ cells }: TextColumn): boolean {
  const written = cells.filter((cell) => !GAP.test(cell));
  return 2 * written.filter((cell) => /^[+−-]?[.,]?\d/.test(cell)).length > written.length;
}

const isAlike = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
const orNull = (value: number): number | null => (Number.isNaN(value) ? null : value);
