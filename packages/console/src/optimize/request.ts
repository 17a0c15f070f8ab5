// The form holds text as it was typed. An empty box leaves its key out of the request.
import { clamp, readInequality, type Inequality } from '@ritz/expression';
import type { ModelSummary, OptimizeRequest, ParetoRequest, Point } from '@ritz/model';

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
  /** The design must serve for every value between its limits. */
  readonly isUncertain: boolean;
}

export interface Goal {
  readonly sense: 'minimize' | 'maximize';
  readonly objective: string;
}

export interface Form extends Goal {
  /** With a second objective, the answer is a front of up to `count` designs. */
  readonly second?: Goal;
  readonly count: string;
  readonly constraints: readonly Constraint[];
  readonly variables: Readonly<Record<string, Variable>>;
  readonly method: NonNullable<OptimizeRequest['method']>;
  readonly starts: string;
  readonly global: boolean;
  readonly gap: string;
}

/** A draft may be from another version of the model, with other parameters. */
export function formFor({ outputs, targets = {}, parameters }: ModelSummary, draft?: Form): Form {
  const variable = { min: '', max: '', start: '', isFixed: false, isUncertain: false };
  return {
    sense: 'minimize',
    objective: Object.keys(targets).at(0) ?? outputs.at(0) ?? '',
    constraints: [],
    method: 'auto',
    starts: '',
    global: false,
    gap: '',
    count: '',
    ...draft,
    variables: Object.fromEntries(
      parameters.map(({ name }) => [name, { ...variable, ...draft?.variables[name] }]),
    ),
  };
}

/** Where a parameter starts if the form does not say: at `point`, moved into its range. */
export function defaultStart({ min, max, isFixed }: Variable, value: number): number {
  if (isFixed) return value;
  return clamp(value, number(min) ?? value, number(max) ?? Infinity);
}

export function toRequest(form: Form, point: Point): OptimizeRequest | ParetoRequest | Error {
  const variables = Object.entries(form.variables);
  const free = variables.filter(([, { isFixed, isUncertain }]) => !isFixed && !isUncertain);
  const values = (chosen: typeof variables): Point | undefined =>
    record(chosen.map(([name, v]) => [name, number(v.start) ?? defaultStart(v, point[name])]));
  const constraints: Inequality[] = [];
  for (const [k, row] of form.constraints.entries()) {
    const constraint = readConstraint(row);
    if (typeof constraint === 'string') return new Error(`Constraint ${k + 1}: ${constraint}`);
    constraints.push(constraint);
  }
  const shared = {
    subjectTo: constraints.length > 0 ? constraints : undefined,
    ranges: record(free.flatMap(([name, v]) => (v.min || v.max ? [[name, limits(v)]] : []))),
    fixed: values(variables.filter(([, { isFixed }]) => isFixed)),
    forAll: record(variables.flatMap(([name, v]) => (v.isUncertain ? [[name, limits(v)]] : []))),
    starts: number(form.starts),
    ...(form.global && { global: true, gap: number(form.gap) }),
  };
  if (form.second) {
    const objectives = [form, form.second].map(({ sense, objective }) => ({ [sense]: objective }));
    return { objectives, ...shared, count: number(form.count) };
  }
  return {
    [form.sense]: form.objective,
    ...shared,
    start: values(free),
    method: form.method === 'auto' ? undefined : form.method,
  };
}

/** Its limits may be in their boxes, or typed with the expression. A string says what is wrong. */
function readConstraint(row: Constraint): Inequality | string {
  const boxed = { expression: row.expression, ...limits(row) };
  if (!/[<>≤≥]/.test(row.expression)) return boxed;
  try {
    const typed = readInequality(row.expression);
    const twice = (['min', 'max'] as const).find((end) => row[end] !== '' && end in typed);
    return twice
      ? `it has a ${twice} in its text and one in its box. Keep one.`
      : { ...boxed, ...typed };
  } catch {
    return 'write it as in “peak <= 85”, or put its limits in the boxes.';
  }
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
