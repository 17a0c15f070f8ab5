import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  differentiate,
  enclose,
  evaluate,
  findMinimum,
  findUndefinedPoint,
  format,
  parse,
  parseAll,
  Program,
  ratio,
} from '../src/index.ts';

const read = (text) => parse(text, ['x', 'y']);
const side = (name, min, max, scale = 'linear') => ({ name, min, max, scale });

const { text: anyText } = fc.letrec((tie) => ({
  text: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom('x', 'y'),
    fc
      .tuple(
        tie('text'),
        fc.constantFrom('+', '-', '*', '/', '^'),
        fc.oneof(tie('text'), fc.constantFrom('2', '-3', '0.7')),
      )
      .map(([a, operator, b]) => `(${a})${operator}(${b})`),
    fc
      .tuple(
        fc.constantFrom(...'- sin cos tan asin acos atan sinh cosh tanh exp log sqrt'.split(' ')),
        tie('text'),
      )
      .map(([name, a]) => `${name}(${a})`),
  ),
}));
const coordinate = fc.integer({ min: -3000, max: 3000 }).map((k) => k / 1001);
const seeded = { seed: 1, numRuns: 3000 };

describe('parse', () => {
  test.each([
    ['-x^2', -9],
    ['2^3^2', 512],
    ['2**-y', 0.25],
    ['x - y - 1', 0],
    ['12 / x / y', 2],
    ['.5e1 + 1.', 6],
    ['+x * -y', -6],
    ['cos(pi)', -1],
    [' sqrt( x + 1 ) ', 2],
  ])('%s is %d', (text, value) => expect(evaluate(read(text), [3, 2])).toBe(value));

  test.each([
    ['2 x', /character 3: expected an operator.*needs "\*"/],
    ['xx + 1', /unknown name "xx"; did you mean "x"/],
    ['sqr(x)', /unknown function "sqr"; did you mean "sqrt"/],
    ['constructor(x)', /unknown function/],
    ['(x', /character 1: this "\(" is not closed/],
    ['x)', /closes nothing/],
    ['0,5', /decimal mark/],
    ['', /found the end/],
    ['x + 1/0', /no finite value/],
    ['1e999', /too large/],
    ['('.repeat(4000), /operations deep/],
    ['x' + '+x'.repeat(4000), /operations deep/],
    ['x'.repeat(20000), /limit is 10000/],
  ])('refuses case %#', (text, message) => expect(() => read(text)).toThrow(message));

  test('reads what format writes as the same tree', () => {
    fc.assert(
      fc.property(anyText, (text) => void expect(read(format(read(text)))).toEqual(read(text))),
      seeded,
    );
  });
});

test('derivatives agree with central differences', () => {
  const texts = [
    'sin(x*y)',
    'cos(x)/y',
    'tan(x)',
    'asin(x)',
    'acos(x*y)',
    'atan(x/y)',
    'sinh(x)*cosh(x)',
    'tanh(x)',
    'exp(-x^2)',
    'log(x+y)',
    'sqrt(x*y)',
    'x^y',
    'y^x',
    'x^x',
    '(x-1)^3',
    '-x-y',
  ];
  for (const expression of texts.map(read).flatMap((e) => [e, differentiate(e, 1)])) {
    const slope =
      (evaluate(expression, [0.4 + 1e-6, 0.7]) - evaluate(expression, [0.4 - 1e-6, 0.7])) / 2e-6;
    expect(evaluate(differentiate(expression, 0), [0.4, 0.7])).toBeCloseTo(slope, 7);
  }
});

test('an enclosure holds the value at every point, and is defined only if they all are', () => {
  const triple = fc
    .tuple(coordinate, coordinate, coordinate)
    .map((values) => values.sort((a, b) => a - b));
  fc.assert(
    fc.property(anyText, triple, triple, (text, x, y) => {
      const { lower, upper, defined } = enclose(
        read(text),
        [x, y].map((s) => ({ lower: s[0], upper: s[2] })),
      );
      const value = evaluate(read(text), [x[1], y[1]]);
      return Number.isNaN(value) ? !defined : !defined || (lower <= value && value <= upper);
    }),
    seeded,
  );
});

describe.each([
  ['exp(-1000 * x) * exp(500 * x) * exp(500 * x)', 1, 1],
  ['x * x * 1e200 * 1e200', 1e-200, 1],
  ['x * -x * 1e200 * 1e200', 1e-200, -1],
  ['x / 1e200 * 1e200 * 1e200', 1e-200, 1],
  ['x^3 * 1e300 * 1e300', -1e-200, -1],
  ['x^2.5 * 1e250 * 1e250', 1e-200, 1],
  ['x * 0.3 * 2^537 * 2^537', 5 * Number.MIN_VALUE, 1.5],
])('what underflows in %s', (text, x, exact) => {
  test('is enclosed', () => {
    const { lower, upper } = enclose(read(text), [{ lower: x, upper: x }]);
    expect(lower).toBeLessThanOrEqual(exact);
    expect(upper).toBeGreaterThanOrEqual(exact);
  });

  test("is within a program's error", () => {
    const program = new Program([read(text)], 2);
    program.run([x, 0]);
    expect(Math.abs(program.values[0] - exact)).toBeLessThanOrEqual(program.errors[0]);
  });
});

test.each(['sqrt(x * y)', 'sqrt(x / y)', 'sqrt(x^2)', 'sqrt(sin(x))', 'sqrt(log(1 + x)^2)'])(
  'underflow does not take %s out of its domain',
  (text) => {
    const box = [
      { lower: 0, upper: 1e-310 },
      { lower: 1e-200, upper: 1e-100 },
    ];
    expect(enclose(read(text), box).defined).toBe(true);
  },
);

test.each([
  [1, 9],
  [2, -27],
])('an enclosure holds a negative base to the computed power %d + 1', (y, exact) => {
  const box = [
    { lower: -3, upper: -2 },
    { lower: y, upper: y },
  ];
  const { lower, upper } = enclose(read('x^(y + 1)'), box);
  expect(lower).toBeLessThanOrEqual(exact);
  expect(upper).toBeGreaterThanOrEqual(exact);
  const program = new Program([read('x^(y + 1)')], 2);
  program.run([-2, y], [1, 0]);
  expect(Math.abs(program.values[0] - exact)).toBeLessThanOrEqual(program.errors[0]);
});

describe('Program', () => {
  test('gives the same values as the tree', () => {
    fc.assert(
      fc.property(anyText, coordinate, coordinate, (text, x, y) => {
        const program = new Program([read('x'), read(text)], 2);
        program.run([x, y]);
        const value = evaluate(read(text), [x, y]);
        return Number.isNaN(value) || program.values[1] === value;
      }),
      seeded,
    );
  });

  test.each([
    [read('1 - cos(x)'), 1e-7, 2 * Math.sin(0.5e-7) ** 2],
    [read('exp(x) - 1'), 1e-12, Math.expm1(1e-12)],
    [read('sqrt((1 + x) - 1)'), 1e-18, 1e-9],
    [read('((1 + x) - 1)^3'), 1e-13, 1e-39],
    [differentiate(read('x / (1 + x)'), 0), 3e9, 1 / (1 + 3e9) ** 2],
  ])('bounds what cancellation loses, case %#', (expression, x, exact) => {
    const program = new Program([expression], 2);
    program.run([x, 0]);
    const error = Math.abs(program.values[0] - exact);
    expect(error).toBeGreaterThan(1e-10 * exact);
    expect(error).toBeLessThanOrEqual(program.errors[0]);
  });
});

describe('searches of the box', () => {
  const box = [side('x', 0.1, 2), side('y', 0.01, 100, 'log')];

  test.each([
    ['1 / (x - 0.3)', 0.3],
    ['tan(x)', Math.PI / 2],
    ['log(x - 0.1)', 0.1],
    ['y / (x * x - 2)^2', Math.SQRT2],
    ['sqrt((x - 1.234)^2 - 1e-12)', 1.234],
  ])('finds where %s is undefined', (text, x) => {
    expect(findUndefinedPoint(read(text), box)[0]).toBeCloseTo(x, 5);
  });

  test('finds a pole along a curve', () => {
    const [x, y] = findUndefinedPoint(read('1 / (x * y - 0.77)'), box);
    expect(x * y).toBeCloseTo(0.77, 8);
  });

  test.each(['sqrt(x - 0.1)', 'sqrt(4 - x^2)', '1 / (x*x - 2*x + 1.01)', 'x^y', 'log(y)', '3'])(
    'accepts %s',
    (text) => expect(findUndefinedPoint(read(text), box)).toBeUndefined(),
  );

  test('brackets a minimum that only a narrow dip reaches', () => {
    const { lower, value, point } = findMinimum(read('(x - 0.777)^2 - 1e-8'), box);
    expect(lower).toBeLessThanOrEqual(-1e-8);
    expect(value).toBeLessThan(0);
    expect(point[0]).toBeCloseTo(0.777, 3);
  });
});

test('ratio cancels common factors', () => {
  const { scale, shape } = ratio(read('-6 * cos(x) * y / x'), read('2 * cos(x)'));
  expect([scale, format(shape)]).toEqual([-3, '1 / x * y']);
});

test('equal brackets become one branch, which still counts towards the depth', () => {
  const [first, second] = parseAll(['(x + y) * sin(x + y)', '2 / (x + y)'], ['x', 'y']);
  expect(first.right.argument).toBe(first.left);
  expect(second.right).toBe(first.left);
  expect(evaluate(first, [1, 2])).toBe(3 * Math.sin(3));
  const limits = { length: 100, depth: 3 };
  expect(() => parseAll(['(x+x+x+x)', '-(x+x+x+x)'], ['x'], limits)).toThrow(/3 operations deep/);
});

test("a function leaves its name to a user's variable, so that new ones take none", () => {
  expect(evaluate(parse('2 * exp + exp (0)', ['exp']), [3])).toBe(7);
});

test.each([1e-6, 0.5, 0.9])(
  "an exponential's error carries an error of %d in its argument",
  (r) => {
    const program = new Program([parse('exp(x)', ['x'])], 1);
    program.run([2], [r]);
    expect(program.errors[0]).toBeGreaterThanOrEqual(Math.exp(2) * Math.expm1(r));
  },
);
