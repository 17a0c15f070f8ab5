import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readPoints } from '../src/csv/read-points.ts';
import { readTable } from '../src/csv/table.ts';

const read = (text, names = ['k', 'm']) => [...readPoints(text, 'p.csv', names, () => {})];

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
  ['\nk,mm\n1,2', /line 2: unknown column "mm"; did you mean "m"/],
  ['K,M\n1,2', /line 1: unknown column "K"; did you mean "k"/],
  ['k\n1', /line 1: the column "m" is missing/],
  ['k,m,k\n1,2,3', /line 1: two columns are named "k"/],
  ['sep=;\nk;m\n\n1;x', /line 4, column m: "x" is not a finite number/],
  ['k,m\n1,', /line 2, column m: the cell is empty/],
  ['k,m\n1', /line 2, column m: the cell is empty/],
  ['k,m\n1,0x10', /line 2, column m: "0x10" is not/],
  ['k,m\n1,1e999', /line 2, column m: "1e999" is not/],
  ['k,m\n#N/A,1', /line 2, column k: "#N\/A" is not/],
  ['k,m\n0,5,1,5', /line 2: the cell "1" is under no column.*semicolons/],
  ['k,m\n0.5,"1,250"', /line 2, column m: "1,250" could be a fraction or 1250/],
  ['k;m\n0,5;1.250', /line 2, column m: "1.250" could be a fraction or 1250/],
  ['k,m\n1,2\n\n\n"3,4\n5,6', /line 5: a quote is unclosed/],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

it('splits a table alike whether or not a quote stands somewhere in it', () => {
  const piece = fc.constantFrom(
    '1',
    '2.5',
    'x',
    ',',
    ';',
    '\t',
    '|',
    ' ',
    '\u00a0',
    '#',
    '# ',
    '\n',
  );
  const body = fc.array(piece, { maxLength: 30, size: 'max' }).map((pieces) => pieces.join(''));
  const same = (delimiter, rows) => {
    const [plain, quoted] = ['k', '"k"'].map((name) =>
      readTable(`${name}${delimiter}m\n${rows}`, 'points', ['k', 'm']),
    );
    expect(plain).toEqual(quoted);
  };
  fc.assert(fc.property(fc.constantFrom(',', ';', '\t', '|'), body, same), {
    seed: 1,
    numRuns: 3000,
  });
});
