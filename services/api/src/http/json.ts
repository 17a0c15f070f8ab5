import { InputError } from '@ritz/errors';

/** `JSON.stringify`, but a number that is not finite is refused where that would write `null`. */
export function toJson(value: unknown): string {
  const text = JSON.stringify(value);
  // A replacer is several times slower, so it runs only if there is something to find.
  if (text.includes('null')) refuseInfinities(value);
  return text;
}

/** And NaN, anywhere in an answer. */
export function refuseInfinities(answer: unknown): void {
  JSON.stringify(answer, requireFinite);
}

function requireFinite(name: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) {
    throw new InputError(
      `"${name}" of the answer is ${value}: the problem's numbers overflow or are undefined ` +
        'here; rescale the problem, or ask at another point',
    );
  }
  return value;
}
