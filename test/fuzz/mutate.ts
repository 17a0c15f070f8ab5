// Small random changes to good input. Each function draws only on `random`, so a seed repeats it.
import { gzipSync } from 'node:zlib';

const NUMBERS = [
  0,
  1,
  -1,
  2,
  3,
  7,
  0.5,
  -0.5,
  255,
  2 ** 16,
  2 ** 31 - 1,
  2 ** 31,
  -(2 ** 31),
  2 ** 32,
  2 ** 53,
  1e-320,
  1e308,
  -1e308,
];
const WORDS = [
  ...NUMBERS.map(String),
  '',
  '1e999',
  'NaN',
  '1,5',
  '1D0',
  '\n',
  '\0',
  '__proto__',
  'constructor',
];

export const below = (random, limit) => Math.floor(random() * limit);
export const pick = (random, list) => list[below(random, list.length)];

/** Does `change` once or a few times. */
export function repeat(random, value, change) {
  do value = change(value);
  while (random() < 0.4);
  return value;
}

/** Replaces, drops, swaps or repeats a word or a run of characters. Bytes go as Latin-1. */
export function mutateText(random, text, vocabulary = []) {
  const start = below(random, text.length + 1);
  const end = start + below(random, pick(random, [2, 8, 64]));
  const [head, run, tail] = [text.slice(0, start), text.slice(start, end), text.slice(end)];
  const words = text.split(/([^\w.$%]+)/);
  const replaceWord = (word) => words.with(2 * below(random, words.length / 2), word).join('');
  const known = () => pick(random, pick(random, [WORDS, words, vocabulary])) ?? '';
  const binary = Buffer.alloc(8);
  return pick(random, [
    () => replaceWord(known()),
    () => replaceWord(known()),
    () => replaceWord(String(below(random, 20))),
    () => head + known() + run + tail,
    () => head + tail,
    () => head,
    () => head + run.repeat(pick(random, [2, 3, 500])) + tail,
    () => head + String.fromCharCode(below(random, 256)) + text.slice(start + 1),
    () => {
      const size = pick(random, [4, 8]);
      if (size === 4) binary.writeInt32LE(pick(random, NUMBERS) | 0);
      else binary.writeDoubleLE(pick(random, [...NUMBERS, NaN]));
      return head + binary.toString('latin1', 0, size) + text.slice(start + size);
    },
  ])();
}

/** A copy of plain data, which may hold typed arrays, with a change at some depth. */
export function mutateData(random, data) {
  const misfit = () => pick(random, [undefined, null, true, 'x', -1, [], {}, new Float64Array(1)]);
  if (random() < 0.02) return misfit();
  if (typeof data === 'boolean') return !data;
  if (typeof data === 'string') return mutateText(random, data);
  if (typeof data === 'number')
    return pick(random, [data + 1, data - 1, -data, pick(random, NUMBERS)]);
  const keys = Object.keys(data ?? {});
  if (keys.length === 0) return misfit();
  const key = pick(random, keys);
  if (!Array.isArray(data) && !ArrayBuffer.isView(data)) {
    return { ...data, [key]: random() < 0.1 ? undefined : mutateData(random, data[key]) };
  }
  return pick(random, [
    () => data.slice(0, Number(key)),
    () => data.constructor.from([...data, data[key]]),
    () => data.toReversed(),
    ...Array(5).fill(() => data.with(key, mutateData(random, data[key]))),
  ])();
}

/** A spoilt copy of one of `seeds`, now and then saved in another way. */
export function spoiltFile(random, seeds, vocabulary) {
  const spoil = (text) => mutateText(random, text, vocabulary);
  const text = repeat(random, pick(random, seeds).toString('latin1'), spoil);
  const bytes = Buffer.from(text, random() < 0.05 ? 'utf16le' : 'latin1');
  if (random() > 0.1) return bytes;
  const packed = gzipSync(bytes);
  return random() < 0.5 ? packed : Buffer.from(spoil(packed.toString('latin1')), 'latin1');
}
