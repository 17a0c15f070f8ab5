import { seededRandom } from '@ritz/linalg';
import { expect, it } from 'vitest';
import { evaluate, Expansion, parse, TaylorBox } from '../src/index.ts';
import { isHeld, pointsIn } from './forms.ts';

const NAMES = ['a', 'b', 'c'];
const FUNCTIONS = 'sin cos tan asin acos atan sinh cosh tanh exp log sqrt abs'.split(' ');
const random = seededRandom(5);
const pick = (items) => items[Math.floor(random() * items.length)];

function randomText(depth) {
  if (depth === 0) return pick([...NAMES, ...NAMES, '0.3', '2', '1e-3', '-7']);
  const [x, y] = [depth - 1, Math.floor(random() * depth)].map(randomText);
  return pick([
    `${pick(FUNCTIONS)}(${x})`,
    `(${x} ${pick([...'+-*/'])} ${y})`,
    `(${y} ${pick([...'+-*/'])} ${x})`,
    `(${x})^${pick(['2', '3', '(-2)', '0.5', '0', '(1/3)', 'b'])}`,
    `${pick(['min', 'max'])}(${x}, ${y})`,
  ]);
}

function expand(text, sides, looseness) {
  const box = new TaylorBox(sides.map(([lower, upper]) => ({ lower, upper })));
  const expansion = new Expansion(box, (i) => box.variable(i), looseness);
  const expression = parse(text, NAMES);
  return { box, expansion, expression, form: expansion.of(expression) };
}

it('holds random expressions at every point tried, and narrows to no less than their sublevel sets', () => {
  let bounded = 0;
  for (let k = 0; k < 2500; k++) {
    const width = pick([2, 0.3, 0.02, 1e-4]);
    const sides = NAMES.map(() => 4 * random() - 1.5).map((x) => [x, x + pick([0, 1, 1]) * width]);
    const text = `a + ${randomText(1 + (k % 3))}`;
    let found;
    try {
      found = expand(text, sides);
    } catch {
      continue; // The parser refuses a constant part that has no value.
    }
    const { box, expansion, expression, form } = found;
    bounded += Number(form.remainder < Infinity);
    for (const point of pointsIn(box, 12, random)) {
      const value = evaluate(expression, point);
      const isWrong = Number.isNaN(value)
        ? expansion.defined
        : expansion.nowhere ||
          !isHeld(box, form, point, value) ||
          box
            .narrow(box.sides, form, value)
            .some((s, i) => s.lower > point[i] || point[i] > s.upper);
      if (isWrong) expect.fail(`${text} at ${point} in ${JSON.stringify(sides)}`);
    }
  }
  expect(bounded).toBeGreaterThan(1500);
});

it.each(['exp(a * b) / c', 'sqrt(a + b^3) * sin(c)', 'a^b', 'max(a, 3 * b)^-2'])(
  'leaves a remainder of the third order in %s',
  (text) => {
    const [wide, narrow] = [0.02, 0.002].map(
      (width) =>
        expand(
          text,
          [0.7, 1.1, 2].map((x) => [x, x + width]),
        ).form.remainder,
    );
    expect(wide / narrow).toBeGreaterThan(900);
  },
);

it('allows for rounding, and for the looseness of computed expressions', () => {
  const point = [1e-9, 1, 1].map((x) => [x, x]);
  // It is 5e-19, and 0 in floating point.
  expect(expand('1 - cos(a)', point).form.upper).toBeGreaterThan(5e-19);
  expect(expand('(b + a * a) - c', point).form.remainder).toBeGreaterThan(1e-18);
  const loose = { share: 1e-6, origins: [] };
  expect(expand('b - c', point, loose).form.remainder).toBeGreaterThan(2e-6);
  expect(expand('b * c', point, loose).form.upper).toBeGreaterThan(1 + 1e-6);
});
