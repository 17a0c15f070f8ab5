/**
 * A fault in what the user supplied, which no retry will mend. The message is shown as it is, so it
 * names the field (or the file and line), the cause and the remedy.
 */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** A request that is well formed, but clashes with what is stored. */
export class ConflictError extends InputError {}
