import type { FieldAnswer } from './schemas/index.ts';

type WithArrays<T> = T extends number[]
  ? ArrayLike<number>
  : T extends object
    ? { [Key in keyof T]: WithArrays<T[Key]> }
    : T;

/** A field's answer with typed arrays for its lists of numbers. Some are the model's own. */
export type FieldArrays = WithArrays<FieldAnswer>;

export function withLists(answer: FieldArrays): FieldAnswer {
  return plain(answer) as FieldAnswer;
}

function plain(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(plain);
  if (!ArrayBuffer.isView(value))
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, plain(part)]));
  const numbers = value as Float64Array | Int32Array;
  // Several times faster than `Array.from`.
  const list = new Array<number>(numbers.length);
  for (let k = 0; k < list.length; k++) list[k] = numbers[k];
  return list;
}
