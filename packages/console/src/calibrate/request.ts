import type { CalibrateRequest, ModelSummary, Point } from '@ritz/model';
import { columnsAmong, readObservations } from '@ritz/tables';
import type { Call } from '../curl.ts';

/** Numbers are text as it was typed. */
export interface Form {
  readonly table: string;
  readonly ignore: string;
  readonly settled: boolean;
  readonly substeps: string;
  readonly unknown: readonly string[];
  readonly values: Readonly<Record<string, string>>;
  readonly noise: Readonly<Record<string, string>>;
}

export const EMPTY_FORM: Form = {
  ...{ table: '', ignore: '', settled: false, substeps: '' },
  ...{ unknown: [], values: {}, noise: {} },
};

interface Reading {
  /** The parameters that have no column, and the outputs that have one. */
  readonly open: readonly string[];
  readonly read: readonly string[];
  /** There is none until the form has a table and an unknown. */
  readonly request?: CalibrateRequest | Error;
  readonly call?: Call;
}

/** A known parameter with an empty box has its value in `point`. */
export function readForm(model: ModelSummary, form: Form, point: Point): Reading {
  const { table, settled, substeps } = form;
  const ignore = form.ignore.split(',').flatMap((name) => name.trim() || []);
  const names = model.parameters.map(({ name }) => name);
  const columns = columnsAmong(table, [...names, ...model.outputs]).filter(
    (name) => !ignore.includes(name),
  );
  const open = names.filter((name) => !columns.includes(name));
  const read = model.outputs.filter((name) => columns.includes(name));
  if (table.trim() === '') return { open, read };

  const unknown = open.filter((name) => form.unknown.includes(name));
  const parameters = open
    .filter((name) => !unknown.includes(name))
    .map((name) => [name, Number(form.values[name] || point[name])] as const);
  const noise = read.flatMap((name) =>
    form.noise[name] ? [[name, Number(form.noise[name])] as const] : [],
  );
  const lists = Object.entries({
    unknown,
    ignore,
    substeps: substeps ? [substeps] : [],
    parameters: parameters.map((pair) => pair.join(':')),
    noise: noise.map((pair) => pair.join(':')),
  }).flatMap(([key, list]) => (list.length > 0 ? [[key, list.join()]] : []));
  const query = new URLSearchParams(settled ? [...lists, ['from', '']] : lists);
  try {
    const from = settled ? {} : undefined;
    const observations = readObservations(table, 'The table', model, { ignore, from });
    if (unknown.length === 0) return { open, read };
    const request = {
      ...{ unknown, observations, parameters: Object.fromEntries(parameters) },
      ...(substeps && { substeps: Number(substeps) }),
      ...(noise.length > 0 && { noise: Object.fromEntries(noise) }),
    };
    const call = { path: `v1/models/${model.id}/calibrate?${query}`, table: 'readings.csv' };
    return { open, read, request, call };
  } catch (error) {
    return { open, read, request: error as Error };
  }
}
