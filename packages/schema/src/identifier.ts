import { InputError, quote } from '@ritz/errors';

/** Throws unless `name` is safe as a variable of an expression, a CSV header and an object's key. */
export function checkIdentifier(name: string): void {
  if (!/^[\p{L}_][\p{L}\p{N}_]{0,63}$/u.test(name)) {
    throw new InputError(
      `${quote(name)} is not a valid name; use 1 to 64 letters, digits and "_", not starting with a digit`,
    );
  }
  if (name in Object.prototype)
    throw new InputError(`${quote(name)} is reserved; choose another name`);
}
