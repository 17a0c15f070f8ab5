import { randomUUID } from 'node:crypto';
import { InputError } from '@ritz/errors';

/** The numbers of an array that become text at one time. */
const NUMBERS_A_PIECE = 16_384;

/** `JSON.stringify`, but a number that is not finite is refused where that would write `null`. */
export function toJson(value: unknown): string {
  const text = JSON.stringify(value);
  // A replacer is several times slower, so it runs only if there is something to find.
  if (text.includes('null')) refuseInfinities(value);
  return text;
}

/** The same text in pieces, with typed arrays as lists. Their numbers must be finite. */
export function jsonPieces(value: unknown): Iterable<string> {
  const arrays: Float64Array[] = [];
  const gap = randomUUID();
  const around = JSON.stringify(value, (name, part: unknown) => {
    if (!ArrayBuffer.isView(part)) return requireFinite(name, part);
    arrays.push(part as Float64Array);
    return [gap];
  }).split(`"${gap}"`);
  return interleave(around, arrays);
}

function* interleave(around: string[], arrays: Float64Array[]): Generator<string> {
  for (const [k, array] of arrays.entries()) {
    yield around[k];
    for (let start = 0; start < array.length; start += NUMBERS_A_PIECE)
      yield (start > 0 ? ',' : '') + array.subarray(start, start + NUMBERS_A_PIECE).join();
  }
  yield around[arrays.length];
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
