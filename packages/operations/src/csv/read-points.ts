import type { ModelSummary, Point } from '@ritz/model';
import { columnsNeeded, readColumns, withoutUnits, writeCell, type TextColumn } from '@ritz/tables';
import { decodeText } from '@ritz/text';
import { QUERY_LIMITS } from '../limits.ts';
import { ANSWER_COLUMNS, columnsOfOutput } from './write-results.ts';

export interface PointTable {
  readonly points: Point[];
  /** The file's other columns, as the text that ends each line of a CSV answer, header first. */
  readonly endings: readonly string[];
  /** With `markErrors`: what is wrong with each bad row, by its place among the points. */
  readonly faults?: ReadonlyMap<number, string>;
}

/**
 * Reads a CSV file with a column for each parameter that has no default. `check` gives the values to
 * use for a point, or throws a fault, which is reported with its line.
 */
export function readPoints(
  csv: Uint8Array,
  label: string,
  model: Pick<ModelSummary, 'parameters' | 'outputs'>,
  check?: (point: Point) => number[],
  markErrors = false,
): PointTable {
  const text = withoutUnits(decodeText(csv, label, QUERY_LIMITS.tableBytes), model.parameters);
  const [all, names] = [
    model.parameters.map(({ name }) => name),
    columnsNeeded(text, model.parameters),
  ];
  const pointOf = (keys: readonly string[], values: number[]): Point => {
    const point: Point = {};
    for (let i = 0; i < keys.length; i++) point[keys[i]] = values[i];
    return point;
  };
  const bad = new Map<Point, string>();
  const badRow = (values: number[], fault: string): Point => {
    const point = pointOf(names, values);
    bad.set(point, fault);
    return point;
  };
  const { rows, others } = readColumns(text, label, {
    ...(markErrors && { badRow }),
    names,
    most: { rows: QUERY_LIMITS.sweepPoints, otherCells: QUERY_LIMITS.sweepExtraCells },
    row: (values) => (check ? pointOf(all, check(pointOf(names, values))) : pointOf(names, values)),
  });
  const kept = keptColumns(others, model.outputs);
  const ending = (cellOf: (column: TextColumn) => string): string =>
    kept.map((column) => `,${writeCell(cellOf(column))}`).join('');
  return {
    points: rows,
    ...(bad.size > 0 && {
      faults: new Map(rows.flatMap((point, k) => (bad.has(point) ? [[k, bad.get(point)!]] : []))),
    }),
    endings: [ending(({ name }) => name), ...rows.map((_, k) => ending(({ cells }) => cells[k]))],
  };
}

/**
 * Drops the columns of an earlier answer, which would be stale. A column that only shares its name
 * with an output, as measurements do, is the user's own, and is renamed.
 */
function keptColumns(columns: readonly TextColumn[], outputs: readonly string[]): TextColumn[] {
  const given = new Set(columns.map(({ name }) => name));
  const answered = outputs.filter((name) => given.has(`${name}.bound`));
  const stale = new Set([...answered.flatMap(columnsOfOutput), ...ANSWER_COLUMNS]);
  const taken = new Set(outputs.flatMap(columnsOfOutput));
  return columns
    .filter(({ name }) => !stale.has(name))
    .map(({ name, cells }) => ({ name: taken.has(name) ? `input.${name}` : name, cells }));
}
