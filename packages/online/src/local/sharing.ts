// Plain data of many cells, as what they share and what each has of its own.
import { isDeepStrictEqual } from 'node:util';

type Container = Record<string, unknown>;

function isContainer(value: unknown): value is Container {
  return typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);
}

const keysOf = (value: Container): string[] =>
  Object.keys(value).filter((key) => value[key] !== undefined);

/** `shared` has what is equal in all of them, at any depth. Each part has the rest, by key or index. */
export function share(wholes: readonly object[]): { shared: Container; parts: Container[] } {
  const shared = (Array.isArray(wholes[0]) ? wholes[0].map(() => null) : {}) as Container;
  const parts = wholes.map((): Container => ({}));
  for (const key of new Set((wholes as Container[]).flatMap(keysOf))) {
    let values = (wholes as Container[]).map((whole) => whole[key]);
    const [first] = values;
    if (values.every((value) => isDeepStrictEqual(value, first))) {
      shared[key] = first;
      continue;
    }
    const lengthOf = (value: unknown): number => (Array.isArray(value) ? value.length : -1);
    if (values.every((value) => isContainer(value) && lengthOf(value) === lengthOf(first)))
      ({ shared: shared[key], parts: values } = share(values as object[]));
    values.forEach((value, k) => value !== undefined && (parts[k][key] = value));
  }
  return { shared, parts };
}

/** One of the wholes that `share` took apart. */
export function unshare(shared: unknown, part: unknown): unknown {
  if (!isContainer(shared) || !isContainer(part)) return part ?? shared;
  if (Array.isArray(shared)) return shared.map((item, k) => unshare(item, part[k]));
  const keys = [...new Set([...Object.keys(shared), ...Object.keys(part)])];
  return Object.fromEntries(keys.map((key) => [key, unshare(shared[key], part[key])]));
}
