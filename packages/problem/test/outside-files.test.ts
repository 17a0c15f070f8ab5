// An extra on other people's files, which a plain clone does not have.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { unpackText } from '@ritz/text';
import { describe, expect, test } from 'vitest';
import { readMatrixMarket } from '../src/readers/matrix-market.ts';
import { refusal, toDense } from './problems.ts';

const folder = new URL('../../../../shared/data/mtx-fast-matrix-market/', import.meta.url);
const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.includes('.mtx')) : [];
const text = (name) => Buffer.from(unpackText(readFileSync(new URL(name, folder)), name, 2 ** 20));
const read = (name) => toDense(readMatrixMarket(text(name), name));

describe.skipIf(names.length === 0)("fast_matrix_market's files", () => {
  test('are all read, except those that are complex, or skew with a diagonal', () => {
    for (const name of names) {
      if (/^.*complex/.test(text(name).toString())) {
        expect(refusal(() => read(name))).toContain(`${name}, line 1: complex`);
      } else if (name === 'matrix_coordinate_real_skew-symmetric.mtx') {
        expect(refusal(() => read(name))).toContain(`${name}, line 6: a skew-symmetric`);
      } else expect(read(name).flat().some(Boolean), name).toBe(true);
    }
  });

  test('with symmetry equal their general forms', () => {
    const general = names.filter((name) => names.includes(name.replace('.mtx', '_general.mtx')));
    const real = general.filter((name) => !text(name).includes('complex'));
    expect(real.length).toBeGreaterThan(0);
    for (const name of real) {
      expect(read(name), name).toEqual(read(name.replace('.mtx', '_general.mtx')));
    }
  });
});
