import { evaluate } from '@ritz/expression';
import { expect, test } from 'vitest';
import { build } from './problems.ts';

/** Two unit squares side by side, with these materials. */
const squares = (min, max, first, second) =>
  build(
    {},
    {
      system: undefined,
      parameters: [{ name: 'a', min, max }],
      geometry: {
        regions: {
          first: {
            outline: {
              rectangle: [
                [0, 0],
                [1, 1],
              ],
            },
          },
          second: {
            outline: {
              rectangle: [
                [1, 0],
                [2, 1],
              ],
            },
          },
        },
      },
      mesh: { size: 0.5, grading: 1 },
      physics: {
        type: 'diffusion',
        regions: { first, second },
        boundaries: { otherwise: { value: 0 } },
      },
    },
  );

const sum = (values) => values.reduce((total, value) => total + value, 0);
const totalSource = ({ load }, a) =>
  sum(load.map(({ coefficient, vector }) => evaluate(coefficient, [a]) * sum(vector)));

test.each([
  ['(a - 1e6)^2', '(a - 1e6)^2 + 0.0625', 0.0625],
  ['1 / ((a - 1e6)^2 + 1)', '1 / ((a - 1e6)^2 + 1.0625)', 1 + 1 / 1.0625],
])('%s does not stand for %s, whose terms cancel', (first, second, truth) => {
  const system = squares(1e6, 1e6 + 1, { source: first }, { source: second });
  // The terms are near 1e12, so each is rounded by about 1e-4.
  expect(totalSource(system, 1e6)).toBeCloseTo(truth, 3);
});

test.each([
  [1e6, 3e6, '(a - 1e6)^2 + 1', '(a - 1e6)^2 + 1.004'],
  [1.000000001, 2, 'a - 1', 'a - 1.00000000000005'],
])('from %d to %d, the conductivities %s and %s stay apart', (min, max, first, second) => {
  const { operator, subdomains } = squares(min, max, { diffusion: first }, { diffusion: second });
  expect(operator).toHaveLength(2);
  expect(subdomains.tensors).toHaveLength(2);
});

test('multiples that differ by rounding are merged, also where their terms cancel', () => {
  const sources = ['(a - 1e6)^2 + 0.1', '0.3 * ((a - 1e6)^2 + 0.1)'];
  expect(squares(1e6, 1e6 + 1, ...sources.map((source) => ({ source }))).load).toHaveLength(1);
});
