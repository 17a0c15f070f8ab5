// Typed arrays inside JSON data: each is stored as little-endian bytes, with a reference in its place.
import Type, { type TRefine, type TUnsafe } from 'typebox';

const TYPES = { float64: Float64Array, int32: Int32Array, uint8: Uint8Array };
const ALIGNMENT = 8;

function arraySchema<T>(holds: (value: unknown) => boolean): TRefine<TUnsafe<T>> {
  return Type.Refine(Type.Unsafe<T>(Type.Unknown()), holds);
}

export const Doubles = arraySchema<Float64Array>(
  (value) => value instanceof Float64Array && allFinite(value),
);
export const Integers = arraySchema<Int32Array>((value) => value instanceof Int32Array);
export const Bytes = arraySchema<Uint8Array>((value) => value instanceof Uint8Array);

/** Whether each is a valid index into so many items. */
export function allBelow(indices: Int32Array, count: number): boolean {
  return indices.every((index) => index >= 0 && index < count);
}

export function allFinite(values: ArrayLike<number>): boolean {
  let zero = 0;
  for (let k = 0; k < values.length; k++) zero += 0 * values[k];
  return zero === 0;
}

function mapValues(value: object, map: (item: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map(map);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, map(item)]));
}

/** Takes the arrays out of `data`. The chunks, joined, are what `restoreArrays` needs. */
export function extractArrays(data: unknown): { content: unknown; chunks: Uint8Array[] } {
  const chunks: Uint8Array[] = [];
  let end = 0;
  const visit = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    for (const [$array, type] of Object.entries(TYPES)) {
      if (!(value instanceof type)) continue;
      const offset = end;
      const padding = new Uint8Array(-value.byteLength & (ALIGNMENT - 1));
      chunks.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength), padding);
      end += value.byteLength + padding.length;
      return { $array, offset, length: value.length };
    }
    return mapValues(value, visit);
  };
  return { content: visit(data), chunks };
}

/** Throws a RangeError unless the references follow one another inside `bytes`. */
export function restoreArrays(content: unknown, bytes: Uint8Array): unknown {
  const { buffer, byteOffset } = bytes.byteOffset % ALIGNMENT === 0 ? bytes : new Uint8Array(bytes);
  let end = 0;
  const visit = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (!('$array' in value)) return mapValues(value, visit);
    const { $array, offset, length } = value as Record<string, unknown>;
    const type = Object.entries(TYPES).find(([name]) => name === $array)?.[1];
    if (
      type === undefined ||
      typeof offset !== 'number' ||
      typeof length !== 'number' ||
      offset < end
    ) {
      throw new RangeError('an array is described wrongly');
    }
    end = offset + length * type.BYTES_PER_ELEMENT;
    if (end > bytes.length) throw new RangeError('an array lies outside its section');
    return new type(buffer as ArrayBuffer, byteOffset + offset, length);
  };
  return visit(content);
}

/** The bytes of all the typed arrays within plain data. */
export function bytesIn(data: unknown): number {
  if (ArrayBuffer.isView(data)) return data.byteLength;
  if (typeof data !== 'object' || data === null) return 0;
  return Object.values(data).reduce<number>((sum, part) => sum + bytesIn(part), 0);
}
