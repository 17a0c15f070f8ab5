// The form holds text as it was typed. An empty box leaves its key out of the request.
import type { ModelSummary, OptimizeRequest, Point } from '@ritz/model';

export interface Limits {
  readonly min: string;
  readonly max: string;
}

export interface Constraint extends Limits {
  readonly expression: string;
}

export interface Variable extends Limits {
  /** Or, if it is fixed, its value. */
  readonly start: string;
  readonly isFixed: boolean;
}

export interface Form {
  readonly sense: 'minimize' | 'maximize';
  readonly objective: string;
  readonly constraints: readonly Constraint[];
  readonly variables: Readonly<Record<string, Variable>>;
  readonly method: NonNullable<OptimizeRequest['method']>;
  readonly starts: string;
}

export function blankForm({ outputs, targets = {}, parameters }: ModelSummary): Form {
  const variable = { min: '', max: '', start: '', isFixed: false };
  return {
    sense: 'minimize',
    objective: Object.keys(targets).at(0) ?? outputs.at(0) ?? '',
    constraints: [],
    variables: Object.fromEntries(parameters.map(({ name }) => [name, variable])),
    method: 'auto',
    starts: '',
  };
}

/** Where a parameter starts if the form does not say: at `point`, moved into its range. */
export function defaultStart({ min, max, isFixed }: Variable, value: number): number {
  if (isFixed) return value;
  return Math.min(Math.max(value, number(min) ?? value), number(max) ?? Infinity);
}

export function toRequest(form: Form, point: Point): OptimizeRequest {
  const variables = Object.entries(form.variables);
  const free = variables.filter(([, { isFixed }]) => !isFixed);
  const values = (chosen: typeof variables): Point | undefined =>
    record(chosen.map(([name, v]) => [name, number(v.start) ?? defaultStart(v, point[name])]));
  const constraints = form.constraints.map((row) => ({
    expression: row.expression,
    ...limits(row),
  }));
  return {
    [form.sense]: form.objective,
    subjectTo: constraints.length > 0 ? constraints : undefined,
    ranges: record(free.flatMap(([name, v]) => (v.min || v.max ? [[name, limits(v)]] : []))),
    fixed: values(variables.filter(([, { isFixed }]) => isFixed)),
    start: values(free),
    starts: number(form.starts),
    method: form.method === 'auto' ? undefined : form.method,
  };
}

function number(text: string): number | undefined {
  return text === '' ? undefined : Number(text);
}

function limits({ min, max }: Limits): { min?: number; max?: number } {
  return { min: number(min), max: number(max) };
}

function record<Value>(entries: [string, Value][]): Record<string, Value> | undefined {
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
