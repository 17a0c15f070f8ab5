import { InputError } from '@ritz/errors';
import { MOST_STEPS, type ModelSummary, type Run } from '@ritz/model';
import {
  columnsAmong,
  columnsNeeded,
  findTimeColumn,
  oneIfAlike,
  readColumns,
  readSteps,
  withoutUnits,
  type Columns,
} from '@ritz/tables';
import { timeOf } from '@ritz/studies';
import { decodeText } from '@ritz/text';
import { QUERY_LIMITS } from '../limits.ts';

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
  const text = withoutUnits(decodeText(csv, label, QUERY_LIMITS.tableBytes), model.parameters);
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

  const column = findTimeColumn(others, label);
  if (!column) throw new InputError(`${label}: there is no column of times; name it "time"`);
  const { state } = options;
  const { start, first, lengths } = readSteps(
    column,
    () => read([column.name, ...names]).rows.map(([time]) => time),
    label,
    options.start ?? (state === undefined ? undefined : timeOf(model, state)),
  );
  const signals = names.map(
    (name, i) => [name, oneIfAlike(rows.slice(first).map((row) => row[i]))] as const,
  );
  const parameters = { ...given, ...Object.fromEntries(signals) };
  return { ...options, parameters, start, step: oneIfAlike(lengths), steps: lengths.length };
}
