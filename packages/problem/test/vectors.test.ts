import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { build, coordinate, identity, market, operator, refusal } from './problems.ts';

function read(content, column?) {
  const load = [{ coefficient: 1, vector: 'f.mtx', column }];
  const system = build({ 'a.mtx': identity(4), 'f.mtx': content }, { system: { operator, load } });
  return [...system.load[0].vector];
}
const array = (...lines) => market('matrix array real general', ...lines);
const twoColumns = array('4 2', ...'9 9 9 9 1.5 0 -2 4'.split(' '));

describe('a vector is read', () => {
  test.each([
    ['as a column', array('4 1', '1.5', '0', '-2', '4')],
    ['as a row', array('1 4', '1.5 0 -2 4')],
    ['as a sparse column', coordinate('4 1 4', '4 1 3', '1 1 1.5', '3 1 -2', '4 1 1')],
    ['as a sparse row', coordinate('1 4 3', '1 1 1.5', '1 3 -2', '1 4 4')],
    ['as a dense vector', market('vector array real general', '4', '1.5', '0', '-2', '4')],
    ['as a sparse vector', market('vector coordinate real general', '4 3', '1 1.5', '3 -2', '4 4')],
    ['by lines', '# load\r\n1.5\r\n0\r\n\r\n-2\r\n4.0D0'],
    ['by spaces', ' 1.5 0\t-2  4 \n'],
    ['by commas', '1.5,0,-2,4'],
    ['by commas and spaces', '1.5, 0, -2, 4,\n'],
    ['in quotes', '"1.5","0","-2","4"'],
    ['by semicolons', '1.5;0;-2;4'],
    ['in wrapped lines', '1.5 0 -2\n4\n'],
    ['from a spreadsheet', '\ufeff1.5,,\n0,,\n-2,,\n4,,\n,,\n'],
    ['under a title and a header', 'Loads of May\n\nload\n1.5\n0\n-2\n4'],
    ['with decimal commas', '1,5\n0\n-2\n4'],
    ['with quoted decimal commas', '"1,5"\n"0,0"\n"-2,0"\n"4,0"'],
    ['with row labels', ',load\n0,1.5\n1,0\n2,-2\n3,4'],
    ['after its length', '4\t\n\t1.5\t0\t-2\n\t4\t\n'],
    ['indented by tabs', '\t1.5\n\t0\n\t-2\n\t4\n'],
    ['gzipped, in UTF-16', gzipSync(Buffer.from('1.5\n0\n-2\n4\n', 'utf16le'))],
  ])('%s', (_, content) => {
    expect(read(content)).toEqual([1.5, 0, -2, 4]);
    expect(read(content, 1)).toEqual([1.5, 0, -2, 4]);
  });

  test.each([
    twoColumns,
    '9 1.5\n9 0\n9 -2\n9 4\n',
    '9,1.5\n9,0\n9,-2\n9,4\n',
    'a,b\n9,1.5\n9,0\n9,-2\n9,4',
    '9;1,5\n9;0\n9;-2\n9;4',
  ])('from a column of %j', (content) => {
    expect(read(content, 2)).toEqual([1.5, 0, -2, 4]);
    expect(read(content, 1)).toEqual([9, 9, 9, 9]);
  });

  test('from a file of several pieces, with the right line for a fault', () => {
    const long = `1.5\r\n0\r\n${'# a note\r\n'.repeat(250_000)}-2\r\n`;
    expect(read(`${long}4`)).toEqual([1.5, 0, -2, 4]);
    expect(refusal(() => read(`${long}x`))).toContain('line 250004: "x"');
  });

  test('as whole numbers between commas', () => {
    expect(read('1,2,3,4')).toEqual([1, 2, 3, 4]);
  });
});

test.each([
  [twoColumns, undefined, 'f.mtx has 2 columns; add "column"'],
  ['1 9\n2 9\n3 9\n4 9\n', undefined, 'f.mtx has 2 columns; add "column"'],
  [twoColumns, 3, 'there is no column 3: f.mtx has 2 columns'],
  [twoColumns, 0, 'column: must be at least 1'],
  [array('1 4', '1 2 3 4'), 2, 'there is no column 2: f.mtx holds one vector'],
  [coordinate('2 4 0'), 1, 'f.mtx is 2 × 4, but several vectors must be columns'],
  [array('3 1', '1', '2', '3'), 1, 'f.mtx is 3 × 1, but the size of the system is 4, as in a.mtx'],
  [array('2 2', '1', '2', '3', '4'), undefined, 'f.mtx is 2 × 2, but the size'],
  ['1 2 3 4 5 6 7 8', undefined, 'f.mtx has 8 numbers, but the size of the system is 4'],
  ['a,b\n1,2\n3,4', undefined, 'f.mtx is 2 × 2, but the size'],
  ['5\t\n7\t\n\t100\n1\t\n', 1, 'f.mtx, line 3: a value is missing'],
  ['\t5\n7\t\n8\t\n1\t\n', 1, 'f.mtx, line 1: a value is missing'],
  ['1\t\t2\n1\t2\t\n', 1, 'f.mtx, line 1: a value is missing'],
  ['1,5\n2,5\n3,5\n4,5\n', 1, 'f.mtx, line 1: "1,5" may have a decimal comma'],
  ['1,5;2,5', undefined, 'f.mtx has 2 numbers, but the size'],
  ['1\n#DIV/0!\n3\n4', undefined, 'f.mtx, line 2: "#DIV/0!" is a spreadsheet'],
  ['1\n50%\n3\n4', undefined, 'f.mtx, line 2: "50%" is not a finite number'],
  ['1.5,,2,3,4', undefined, 'f.mtx, line 1: a value is missing'],
  ['1\n2\nnan\n4', undefined, 'f.mtx, line 3: "nan" is not a finite number'],
  ['nan\n1\n2\n3\n4', undefined, 'f.mtx, line 1: "nan" is not a finite number'],
  ['% nothing\n', undefined, 'f.mtx: the file has no numbers'],
])('%j with column %s is refused', (content, column, cause) => {
  const message = refusal(() => read(content, column));
  expect(message).toContain('system.load[0]');
  expect(message).toContain(cause);
});
