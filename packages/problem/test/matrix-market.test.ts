import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { InputError } from '@ritz/errors';
import { describe, expect, test } from 'vitest';
import { build, coordinate, market, refusal, toDense } from './problems.ts';

const read = (content) => toDense(build({ 'a.mtx': content, 'f.mtx': '1 1' }).operator[0].matrix);
const symmetric = (...lines) => market('matrix coordinate real symmetric', ...lines);
const skew = (...lines) => market('matrix coordinate real skew-symmetric', ...lines);
const array = (symmetry, ...lines) => market(`matrix array real ${symmetry}`, ...lines);
const plain = coordinate('% Wärme', '2 2 3', '1 1 4', '2 1 -1.5', '2 2 3');

describe('a matrix is read', () => {
  test.each([
    ['as it is', plain],
    ['gzipped, whatever its name', gzipSync(plain)],
    ['with a byte-order mark', `\ufeff${plain}`],
    ['in UTF-16', Buffer.from(`\ufeff${plain}`, 'utf16le')],
    ['in UTF-16 without a mark', Buffer.from(plain, 'utf16le').swap16()],
    ['in a legacy code page', Buffer.from(plain, 'latin1')],
    ['with CRLF', plain.replaceAll('\n', '\r\n')],
    ['with CR', plain.replaceAll('\n', '\r')],
    ['with tabs', plain.replaceAll(' ', '\t')],
    ['in capitals', plain.toUpperCase()],
    ['indented, with empty lines', `\n ${plain.replaceAll('\n', ' \n\n  ')}`],
    ['without a last line end', plain.trimEnd()],
    ['with an end-of-file mark', `${plain}\x1a`],
    ['with comments anywhere', `% title\n${plain.replace('1 1 4', '1 1 4 % first\n%')}% end`],
    ['in Fortran notation', coordinate('2 2 3', '1 1 4.0D+00', '2 1 -.15d1', '2 2 0.3+001')],
    ['with real indices', coordinate('2.0 2.0 3.0', '1.0e+00 1 4', '2. 1 -1.5', '2 2.000 3')],
    ['with repeats summed', coordinate('2 2 5', '2 2 3', '1 1 1', '2 1 -1.5', '1 1 3', '1 2 0')],
    ['as an array, by columns', array('general', '2 2', '4', '-1.5', '0', '3')],
  ])('%s', (_, content) => {
    expect(read(content).join(';')).toBe('4,0;-1.5,3');
  });

  test.each([
    ['of integers', market('matrix coordinate integer general', '2 2 1', '1 2 -7'), '0,-7;0,0'],
    ['as a pattern', market('matrix coordinate pattern symmetric', '2 2 1', '2 1'), '0,1;1,0'],
    ['with no entries', coordinate('2 2 0'), '0,0;0,0'],
    ['from its lower triangle', symmetric('2 2 2', '1 1 4', '2 1 5'), '4,5;5,0'],
    ['from its upper triangle', symmetric('2 2 3', '1 1 4', '1 2 2', '1 2 3'), '4,5;5,0'],
    ['as real hermitian', market('matrix coordinate real hermitian', '2 2 1', '2 1 5'), '0,5;5,0'],
    ['as skew', skew('2 2 2', '2 1 5', '1 1 0'), '0,-5;5,0'],
    ['as skew, from above', skew('2 2 1', '1 2 5'), '0,5;-5,0'],
    ['as a symmetric array', array('symmetric', '2 2', '1', '2', '3'), '1,2;2,3'],
    ['as a skew array', array('skew-symmetric', '2 2', '2'), '0,-2;2,0'],
  ])('%s', (_, content, rows) => {
    expect(read(content).join(';')).toBe(rows);
  });

  test('from parts of both triangles', () => {
    const system = build({ 'a.mtx': symmetric('3 3 2', '2 1 5', '1 3 7'), 'f.mtx': '1 1 1' });
    expect(toDense(system.operator[0].matrix).join(';')).toBe('0,5,7;5,0,0;7,0,0');
  });
});

describe('a matrix is refused, with file, line and cause', () => {
  test.each([
    [market('matrix coordinate complex general', '2 2 1', '1 1 1 0'), 1, 'complex entries'],
    [coordinate('2 2 1', '1 1 1 2'), 3, '"2" is left over'],
    [coordinate('2 2 1', '1 1 1+2j'), 3, 'is complex'],
    [coordinate('2 2 1', '%', '1 1 NaN'), 4, '"NaN" is not a finite number'],
    [coordinate('2 2 1', '1 1 -inf').replaceAll('\n', '\r\n'), 3, 'not a finite number'],
    [coordinate('2 2 1', '1 1 1e999').replaceAll('\n', '\r'), 3, 'not a finite number'],
    [coordinate('2 2 1', '1 1 -1.#IND'), 3, 'not a finite number'],
    [coordinate('2 2 1', '1 1 1,5'), 3, 'decimal comma'],
    [coordinate('2 2 1', '1 1 −1'), 3, 'not plain ASCII'],
    [coordinate('2 2 1', '1 1 0x10'), 3, 'expected a value but found "0x10"'],
    [coordinate('2 2 2', '1 1 1', '1 0 1'), 4, 'a column index is 0, but indices count from 1'],
    [coordinate('2 2 1', '3 1 1'), 3, 'a row index is 3, outside'],
    [coordinate('2 2 1', '-1 1 1'), 3, 'a row index is -1, outside'],
    [coordinate('2 2 1', '1.5 1 1'), 3, 'must be a whole number'],
    [coordinate('2 2 2', '1 1', '2 2 1'), 3, 'the line ends where a value should be'],
    [coordinate('2 2 3', '1 1 1'), 2, 'gives 3 entries but the file has only 1'],
    [coordinate('2 2 1', '1 1 1', '2 2 1'), 4, 'more entries than the 1'],
    [array('general', '2 2', '1', '2', '3'), 2, 'gives 4 entries but the file has only 3'],
    [array('symmetric', '2 2', '1', '2', '2', '3'), 6, 'than the 3 (one triangle)'],
    [array('general', '2 2', '1 2', '3 4'), 3, 'one value on each line'],
    [array('general', '2 2 4', '1'), 2, 'too many numbers'],
    [coordinate('2 2 5000000000', '1 1 1'), 2, 'claims 5000000000 entries; the limit'],
    [coordinate('3000000000 3000000000 1', '1 1 1'), 2, 'claims 3000000000 rows; the limit'],
    [array('general', '100000 100000', '1'), 2, 'claims 10000000000 entries; the limit'],
    [coordinate('2 2 199000000', '1 1 1'), 2, 'the file has only 1'],
    [coordinate('0 0 0'), 2, 'claims 0 rows'],
    [coordinate('2 2'), 2, 'where the number of entries should be'],
    [coordinate(), 2, 'ends before'],
    [symmetric('2 2 3', '1 1 1', '2 1 5', '1 2 5'), 4, '(2, 1) and (1, 2) are both stored'],
    [skew('2 2 2', '1 2 -5', '2 1 5'), 3, 'both stored'],
    [skew('2 2 2', '2 1 5', '2 2 1'), 4, 'zero diagonal'],
    [symmetric('2 3 0'), 2, 'cannot have symmetry'],
    [market('matrix coordinate pattern general', '2 2 1', '1 1 4'), 3, 'has no values'],
    [market('matrix array pattern general', '2 2'), 1, 'cannot be an array'],
    [market('matrix coordinate real symetric', '2 2 0'), 1, 'did you mean "symmetric"?'],
    [market('matrix coordinate real', '2 2 0'), 1, 'banner is incomplete'],
    ['1 1 4\n2 2 3\n', 1, 'must be a Matrix Market file'],
  ])('%j', (content, line, cause) => {
    const message = refusal(() => read(content));
    expect(message).toContain(`system.operator[0]: a.mtx, line ${line}: `);
    expect(message).toContain(cause);
  });

  test.each([
    ['', 'a.mtx: the file is empty'],
    [gzipSync(plain).subarray(0, 40), 'a.mtx: the gzip data is truncated'],
    ['MATLAB 5.0 MAT-file', 'a.mtx: the file is a MATLAB .mat file'],
    ['PK\x03\x04', 'a.mtx: the file is a zip archive (such as .npz'],
    [coordinate('2 2 2', '2 1 1e308', '2 1 1e308'), 'a.mtx: the sum of the entries at (2, 1)'],
    [coordinate('2 3 0'), 'a.mtx is 2 × 3, but a square matrix is needed'],
  ])('as a whole (%#)', (content, cause) => {
    expect(refusal(() => read(content))).toContain(cause);
  });
});

test('a damaged file gives finite numbers or an InputError', () => {
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...'019 \n\r%.,-ed\0é', ''));
  const originals = fc.constantFrom(plain, symmetric('2 2 2', '1 1 4', '2 1 5'));
  const property = fc.property(originals, fc.array(edit, { maxLength: 3 }), (text, edits) => {
    for (const [place, removed, inserted] of edits) {
      const at = 40 + (place % (text.length - 40));
      text = text.slice(0, at) + inserted + text.slice(at + removed);
    }
    try {
      return read(text).flat().every(Number.isFinite);
    } catch (error) {
      return error instanceof InputError;
    }
  });
  expect(fc.check(property, { seed: 1, numRuns: 500 }).counterexample).toBeNull();
});
