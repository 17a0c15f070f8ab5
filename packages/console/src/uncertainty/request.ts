// The form holds text as it was typed. An empty box means the number that it shows in grey.
import { readInequality, rounded, type Parameter } from '@ritz/expression';
import type { ModelSummary, Point, UncertaintyRequest } from '@ritz/model';

export const KINDS = ['fixed', 'uniform', 'normal', 'lognormal', 'triangular'] as const;

export interface Entry {
  readonly kind: (typeof KINDS)[number];
  readonly numbers: Readonly<Record<string, string>>;
}

export interface Form {
  readonly entries: Readonly<Record<string, Entry>>;
  /** One on each line. */
  readonly events: string;
  readonly samples: string;
  readonly seed: string;
  readonly sobol: boolean;
}

/** A draft may be from another version of the model, with other parameters. */
export function formFor({ parameters }: ModelSummary, draft?: Form): Form {
  const entries = parameters.map(({ name, min, max }): [string, Entry] => [
    name,
    draft?.entries[name] ?? { kind: min < max ? 'uniform' : 'fixed', numbers: {} },
  ]);
  const usual = { events: '', samples: '', seed: '', sobol: true };
  return { ...usual, ...draft, entries: Object.fromEntries(entries) };
}

/** A distribution's numbers before any is typed. `value` is where the parameter's slider is. */
export function usualNumbers(kind: Entry['kind'], { min, max }: Parameter, value: number): Point {
  return {
    fixed: { value },
    uniform: { min, max },
    normal: { mean: value, sd: rounded((max - min) / 20, 1) },
    lognormal: { median: value, sigma: 0.1 },
    triangular: { min, mode: value, max },
  }[kind] as Point;
}

export function toRequest(
  model: ModelSummary,
  form: Form,
  point: Point,
): UncertaintyRequest | Error {
  const parameters = model.parameters.map((own) => {
    const { kind, numbers } = form.entries[own.name];
    const filled = usualNumbers(kind, own, point[own.name]);
    for (const key of Object.keys(filled)) if (numbers[key]) filled[key] = Number(numbers[key]);
    return [own.name, kind === 'fixed' ? filled.value : { [kind]: filled }] as const;
  });
  const lines = form.events.split('\n').flatMap((line) => line.trim() || []);
  try {
    return {
      parameters: Object.fromEntries(parameters),
      events: Object.fromEntries(lines.map((line) => [line, readInequality(line)])),
      samples: form.samples ? Number(form.samples) : undefined,
      seed: form.seed ? Number(form.seed) : undefined,
      sobol: form.sobol,
    };
  } catch (error) {
    return error as Error;
  }
}
