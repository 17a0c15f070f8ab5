import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readColumns, writeCell } from '../src/index.ts';

const table = (text, names = ['k', 'm'], most = { rows: 100, otherCells: 1000 }) =>
  readColumns(text, 'p.csv', {
    names,
    most,
    row: (values) => Object.fromEntries(names.map((name, i) => [name, values[i]])),
  });
const read = (text, names?) => table(text, names).rows;

it.each([
  ['commas', 'k,m\n0.5,-2e3\n1.125,4'],
  ['another order, and CRLF', 'm,k\r\n-2000,0.5\r\n4,1.125\r\n'],
  ['CR alone', 'k,m\r0.5,-2000\r1.125,4\r'],
  ['semicolons and decimal commas', 'k;m\n0,5;-2,00E+03\n1,125;4'],
  ['semicolons and decimal points', 'k;m\n0.5;-2000\n1.125;4'],
  ['tabs and decimal commas', 'k\tm\n0,5\t-2000\n1,125\t4'],
  ['bars', 'k | m\n.5 | -2000\n1.125 | +4.'],
  ['a sep line', 'sep=:\nk:m\n0.5:-2000\n1.125:4'],
  ['quotes', '"k","m"\n"0,5","-2000"\n"1,125", " 4 "'],
  ['padding', ' k ,\tm\n0.5\u00a0,\t-2000\n 1.125 ,\t4 '],
  ['empty rows and columns', '\n,,,\n,k,m,\n,0.5,-2000,\n,,,\n\n,1.125,4,\n \n'],
  ['a title and notes', 'Runs of "May", 5" pipe\n\nk,m\n0.5,-2000\n# hot\n1.125,4'],
  ["NumPy's header", '# k,m\n5.0e-01,-2.0e+03\n1.125e+00,4.0e+00'],
  ['row labels', ',k,m\n0,0.5,-2000\n1,1.125,4'],
  ['grouped digits', 'k;m\n0,5;-2.000,00\n1,125;4'],
  ['spaced digits and a true minus', 'k;m\n0,5;\u22122\u202f000\n1,125;4'],
  ['a header in another case', 'K,M\n0.5,-2000\n1.125,4'],
  ['blanks', '# k m\n5.0e-01  -2.0e+03\n 1.125e+00 4.0e+00'],
  ['other columns', 'run,k,m,note\nA,0.5,-2000,"hot; wet\nday"\nB,1.125,4'],
  ['a title that mentions the names', 'Runs for k and m\nk,m\n0.5,-2000\n1.125,4'],
  ['Fortran exponents', 'k,m\n5.0D-01,-2.0d3\n1.125,4'],
])('reads %s', (_, text) => {
  expect(read(text)).toEqual([
    { k: 0.5, m: -2000 },
    { k: 1.125, m: 4 },
  ]);
});

it('reads a lone column with decimal commas', () => {
  expect(read('k\n0,5\n2\n', ['k'])).toEqual([{ k: 0.5 }, { k: 2 }]);
});

it.each([
  ['', /^p\.csv: there is no header/],
  ['0.5,1\n', /line 1: there is no header; put the line k,m/],
  ['\nk,mm\n1,2', /line 2: the column "m" is missing; is "mm" meant/],
  ['k,m (kg)\n1,2', /the column "m" is missing; is "m \(kg\)" meant/],
  ['k m note\n1 2 two words', /line 2: blanks part the header into 3 names, but this line into 4/],
  ['k\tm\n\t1', /line 2, column k: the cell is empty/],
  ['k\n1', /line 1: the column "m" is missing/],
  ['k,m,k\n1,2,3', /line 1: two columns are named "k"/],
  ['sep=;\nk;m\n\n1;x', /line 4, column m: "x" is not a finite number/],
  ['k,m\n1,', /line 2, column m: the cell is empty/],
  ['k,m\n1', /line 2, column m: the cell is empty/],
  ['k,m\n1,0x10', /line 2, column m: "0x10" is not/],
  ['k,m\n1,1e999', /line 2, column m: "1e999" is not/],
  ['k,m\n#N/A,1', /line 2, column k: "#N\/A" is a spreadsheet's error/],
  ['k,m\n0,5,1,5', /line 2: the cell "1" is under no column.*semicolons/],
  ['k,m\n0.5,"1,250"', /line 2, column m: "1,250" could be a fraction or 1250/],
  ['k;m\n0,5;1.250', /line 2, column m: "1.250" could be a fraction or 1250/],
  ['k,m\n1,2\n\n\n"3,4\n5,6', /line 5: a quote is unclosed/],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

it('tells names apart by case where it must', () => {
  expect(read('t,T\n1,2', ['T', 't'])).toEqual([{ T: 2, t: 1 }]);
  expect(() => read('k,T\n1,2', ['T', 't'])).toThrow('the column "t" is missing');
});

it('says where a table goes past a limit', () => {
  const text = 'k,m,a,b\n1,1\n\n2,2\n3,3\n4,4';
  const within = (rows, otherCells) => () => table(text, ['k', 'm'], { rows, otherCells });
  expect(within(2, 100)).toThrow('line 5: the table goes past the limit of 2 rows');
  expect(within(4, 7)).toThrow('line 6: the extra columns go past the limit of 7 cells');
  expect(within(4, 8)().rows).toHaveLength(4);
});

const text = fc
  .array(fc.constantFrom(...'ab1 ,;|\t\n"#=+-@'), { maxLength: 8 })
  .map((letters) => letters.join('').trim());
const seeded = { seed: 1, numRuns: 500 };

it('gives back any text of another column, and any number', () => {
  const rows = fc.array(fc.tuple(text, fc.double({ noNaN: true, noDefaultInfinity: true })));
  const check = (delimiter, cells) => {
    const lines = cells.map(([note, k]) => `"${note.replaceAll('"', '""')}"${delimiter}${k}`);
    expect(table([`note${delimiter}k`, ...lines].join('\r\n'), ['k'])).toEqual({
      rows: cells.map(([, k]) => ({ k: k + 0 })),
      others: [{ name: 'note', cells: cells.map(([note]) => note) }],
    });
  };
  fc.assert(fc.property(fc.constantFrom(...',;\t| '), rows, check), seeded);
});

it('writes text that another parser reads back, with no cell that starts a formula', () => {
  const check = (note) => {
    const [[, cell]] = parse(`1,${writeCell(note)}\n`);
    expect(cell.replaceAll("'", '')).toBe(note);
    if (/^[+-][\d,]+$/.test(note)) return;
    for (const part of cell.split(/[;\t\n]/)) expect(part).not.toMatch(/^[ "]*[=+@-]/);
  };
  fc.assert(fc.property(text, check), seeded);
  expect(['-1.5e3', '=1+1', 'a-b'].map(writeCell)).toEqual(['-1.5e3', "'=1+1", 'a-b']);
});
