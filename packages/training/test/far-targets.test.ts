// A cell solves at a misfit's target, so its stability bound must be positive in the other cells too.
import { boxCentre } from '@ritz/expression';
import { cellsOf } from '@ritz/online';
import { expect, test } from 'vitest';
import { named, outputAt, solution } from './oracle.ts';
import { dense, identity, range, springs, system, trained } from './systems.ts';

const N = 20;
const drift = dense(N, (i, j) => (Math.abs(i - j) === 1 ? (j - i) / 8 : 0));

test.each([
  { least: 0, method: 'min-theta', own: 0, asked: 0.2 },
  { least: 0, method: 'min-theta', own: 0.2, asked: 0 },
  { least: -0.015, method: 'scm', own: 0.2, asked: -0.01 },
])('every cell bounds a misfit where a coefficient is not positive: %j', (row) => {
  const subject = trained(
    system({
      parameters: { a: [row.least, 0.2], b: [-1, 1] },
      operator: [
        [1, springs(N)],
        ['a', identity(N)],
        ['b', drift],
      ],
      load: [[1, range(N).map((i) => Math.sin((2 * (i + 1)) / N))]],
      outputs: { gap: { quadratic: [[1, identity(N)]], target: [row.own, 0.4] } },
      training: { tolerance: 1e-4, maxSize: 5, maxCells: 4, samples: 20 },
    }),
  );
  const { system: given, model, answers } = subject;
  const { tree, models } = cellsOf(model);
  expect(tree.cells.some(([a]) => a.min > 0)).toBe(true);
  for (const [k, box] of tree.cells.entries()) {
    const point = boxCentre(box);
    for (const target of [undefined, [row.asked, -0.5]]) {
      const { value, bound } = answers.solve({
        parameters: named(given, point),
        targets: target && { gap: named(given, target) },
      }).outputs.gap;
      const z = target && solution(given, target)([]);
      const truth = outputAt(given, given.outputs[0], point, solution(given, point), [], z);
      expect(Math.abs(value - truth)).toBeLessThanOrEqual(bound);
    }
    expect(models[k].stability.method).toBe(row.method);
  }
});
