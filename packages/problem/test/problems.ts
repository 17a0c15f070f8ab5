import { InputError } from '@ritz/errors';
import { expect } from 'vitest';
import { parseDocument } from '../src/document/index.ts';
import { buildSystem } from '../src/index.ts';

export const market = (banner, ...lines) => [`%%MatrixMarket ${banner}`, ...lines, ''].join('\n');
export const coordinate = (...lines) => market('matrix coordinate real general', ...lines);
export const identity = (n) =>
  coordinate(`${n} ${n} ${n}`, ...Array.from({ length: n }, (_, i) => `${i + 1} ${i + 1} 1`));

export const operator = [{ coefficient: 'k', matrix: 'a.mtx' }];
export const load = [{ coefficient: 1, vector: 'f.mtx' }];
export const smallDocument = {
  version: 1,
  name: 'small',
  parameters: [{ name: 'k', min: 1, max: 2 }],
  system: { operator, load },
};

/** The small document with some keys changed, on the given files. */
export function build(files, changes = {}) {
  return buildSystem({
    document: parseDocument({ ...smallDocument, ...changes }),
    files: new Map(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])),
  });
}

export function toDense({ rows, columns, rowStart, column, values }) {
  return Array.from({ length: rows }, (_, i) => {
    const row = new Array(columns).fill(0);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) row[column[k]] = values[k];
    return row;
  });
}

/** The message of the `InputError` that `action` must throw. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  return expect.unreachable('the input was accepted');
}
