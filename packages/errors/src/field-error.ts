import { InputError } from './input-error.ts';

/** The keys and list positions that lead to a field. */
export type FieldPath = readonly (string | number)[];

const LONGEST_QUOTED = 60;

/** A fault in one field of structured input. It keeps its parts, so that a caller can add a line. */
export class FieldError extends InputError {
  readonly path: FieldPath;
  readonly fault: string;
  /** The key at fault within the field, if it is a key and not a value that is wrong. */
  readonly key?: string;

  constructor(label: string, path: FieldPath, fault: string, key?: string) {
    super([label, formatPath(path), fault].filter((part) => part !== '').join(': '));
    this.path = path;
    this.fault = fault;
    this.key = key;
  }
}

/** Runs the work of one field, and gives that field's path to a fault that has no place yet. */
export function inField<T>(path: FieldPath, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof FieldError) throw error;
    throw new FieldError('', path, error.message);
  }
}

/** `system.operator[1].matrix`. */
export function formatPath(path: FieldPath): string {
  return path
    .map((step, depth) => {
      if (typeof step === 'number') return `[${step}]`;
      if (!/^[\w-]{1,64}$/.test(step)) return `[${quote(step)}]`;
      return depth === 0 ? step : `.${step}`;
    })
    .join('');
}

/** A user's text, shortened and escaped for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}…` : text);
}
