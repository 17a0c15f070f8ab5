import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scanDecimal } from '../src/readers/decimal.ts';

function scan(text) {
  const target = Float64Array.of(NaN);
  const end = scanDecimal(Buffer.from(` ${text}`), 1, target, 0);
  return { value: target[0], length: end - 1 };
}

const misread = (texts) =>
  texts.filter((text) => {
    const { value, length } = scan(text);
    return !Object.is(value, Number(text)) || length !== text.length;
  });

test('agrees with Number on doubles printed to any precision', () => {
  const doubles = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), {
    seed: 1,
    numRuns: 3000,
  });
  const ordinary = doubles.map((_, i) => Math.sin(i) * 10 ** ((i % 40) - 20));
  const texts = [...doubles, ...ordinary].flatMap((x) => [
    String(x),
    ...[5, 14, 15, 16, 17, 18, 29, 30, 40].map((digits) => x.toExponential(digits)),
  ]);
  expect(misread(texts)).toEqual([]);
});

test('rounds correctly at and beside the middle of two doubles', () => {
  const mantissas = fc.bigInt(2n ** 52n, 2n ** 53n - 1n);
  const texts = fc
    .sample(fc.tuple(mantissas, fc.integer({ min: -60, max: 60 })), { seed: 2, numRuns: 3000 })
    .flatMap(([mantissa, power]) => {
      const scale = power < 0 ? 5n ** BigInt(-power) : 2n ** BigInt(power);
      const middle = String((2n * mantissa + 1n) * scale);
      return [17, 20, 26, 30, 80].flatMap((kept) => {
        const exponent = Math.min(power, 0) + Math.max(middle.length - kept, 0);
        return [-1n, 0n, 1n].map((step) => `${BigInt(middle.slice(0, kept)) + step}e${exponent}`);
      });
    });
  expect(misread(texts)).toEqual([]);
});

test('reads the ends of the range and every spelling', () => {
  const extremes = '5e-324 2e-324 2.2250738585072011e-308 1.7976931348623157e308 1e309 1e23 0e999';
  const spellings = '-0 +1 .5 5. -.5E+1 007 0.000 9007199254740993 1e99999999999999999999999';
  const long = [`0.${'0'.repeat(400)}1e401`, '1'.padEnd(300, '0')];
  expect(misread([...extremes.split(' '), ...spellings.split(' '), ...long])).toEqual([]);
});

test.each([
  ['1.5D+02', 150, 7],
  ['-2.5d-1', -0.25, 7],
  ['0.25-100', 0.25e-100, 8],
  ['1.5-2', 1.5, 3],
  ['2e', 2, 1],
  ['2e+', 2, 1],
  ['1.2.3', 1.2, 3],
  ['.', NaN, 0],
  ['-e5', NaN, 0],
])('reads %s as %d', (text, value, length) => {
  expect(scan(text)).toEqual({ value, length });
});
