/**
 * A fault in what the user supplied, which no retry will mend. The message is shown as it is, so it
 * names the field (or the file and line), the cause and the remedy.
 */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** A request that is well formed, but clashes with what is stored. */
export class ConflictError extends InputError {}

/** What `work` gives, or undefined if it throws an `InputError`. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Gives a fault its place, such as `points.csv, line 3`. Any other error stays as it is. */
export function placed(error: unknown, place: string): unknown {
  return error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
}
