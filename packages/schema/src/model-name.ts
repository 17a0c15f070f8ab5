import { InputError, quote } from '@ritz/errors';

/** An id is exactly 32 lower-case hexadecimal digits. */
export function isModelId(text: string): boolean {
  return /^[0-9a-f]{32}$/.test(text);
}

/** Throws unless `name` is safe in a URL and as a storage key, and cannot be taken for an id. */
export function checkModelName(name: string, what = 'model name'): void {
  if (!/^[A-Za-z0-9][\w.-]{0,63}$/.test(name)) {
    throw new InputError(
      `${quote(name)} is not a valid ${what}; use 1 to 64 letters (a to z), digits, ` +
        '".", "_" and "-", starting with a letter or digit',
    );
  }
  if (isModelId(name.toLowerCase())) {
    throw new InputError(
      `the ${what} "${name}" looks like an id (32 hexadecimal digits); choose another`,
    );
  }
}
