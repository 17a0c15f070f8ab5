// A batch repeats one point's arithmetic in other kernels, so the answers must agree in every bit.
import { answersOf } from '@ritz/operations';
import { uncertainty } from '@ritz/studies';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Lanes } from '../../linalg/src/dense/lanes.ts';
import {
  dense,
  dice,
  identity,
  randomSystem,
  range,
  system,
  trained,
} from '../../training/test/systems.ts';

const { uniform, vector, semidefinite } = dice(5);
const batches = vi.spyOn(Lanes.prototype, 'solve');
afterEach(() => batches.mockClear());

function pointsOf({ surrogate }, count) {
  return range(count).map(() =>
    Object.fromEntries(
      surrogate.parameters.map(({ name, min, max }) => [name, min + (max - min) * uniform()]),
    ),
  );
}

function expectSameAsAlone(answers, points, options = {}) {
  const alone = points.map((parameters) => answers.solve({ parameters, ...options }));
  expect([...answers.sweep({ points, ...options })]).toEqual(alone);
}

/** Its residual's factor is large enough to be multiplied in bands, of which points need different counts. */
function manyTerms() {
  const [n, names] = [150, range(6).map((q) => `k${q}`)];
  const load = [[1, vector(n)]];
  const own = (q) => dense(n, (i, j) => (i === j ? Math.cos(((q + 1) * i) / n) ** 2 : 0));
  return system({
    parameters: Object.fromEntries(names.map((name) => [name, [0.1, 3]])),
    operator: [[1, identity(n)], ...names.map((name, q) => [name, own(q)])],
    load,
    outputs: { work: { linear: load } },
    training: { maxSize: 27, tolerance: 1e-14 },
  });
}

describe('a sweep gives exactly what single solves give', () => {
  const { answers } = trained(randomSystem(2, { n: 14, badlyScaled: true, signChanging: true }));

  test.each([
    ['linear, quadratic and compliant outputs', () => answers],
    ['a residual in bands', () => trained(manyTerms()).answers],
  ])('at every size, with %s', (_, open) => {
    const own = open();
    for (let size = 1; size <= own.surrogate.size; size++) {
      batches.mockClear();
      expectSameAsAlone(own, pointsOf(own, 15), { size });
      expect(batches).toHaveReturnedWith(true);
    }
  });

  test.each([1, 5, 6, 8, 9, 64, 65, 135])('at %i points', (count) => {
    expectSameAsAlone(answers, pointsOf(answers, count));
  });

  test('with a tolerance, or an unsymmetric operator, which go one by one', () => {
    expectSameAsAlone(answers, pointsOf(answers, 8), { tolerance: 1e-2 });
    const other = trained(randomSystem(3, { n: 6, unsymmetric: true })).answers;
    expectSameAsAlone(other, pointsOf(other, 8));
    expect(batches).not.toHaveBeenCalled();
  });

  test('between bad points', () => {
    const points = pointsOf(answers, 20).map((point, k) => (k % 7 === 3 ? { a: 9, b: 0 } : point));
    [...answers.sweep({ points, markErrors: true })].forEach((result, k) => {
      if (k % 7 === 3) expect(result.error).toContain(`points[${k}].a is 9`);
      else expect(result).toEqual(answers.solve({ parameters: points[k] }));
    });
  });

  test('while the model answers other queries, with other targets', () => {
    const load = [[1, vector(9)]];
    const { answers: own } = trained(
      system({
        parameters: { a: [0.2, 5] },
        operator: [
          [1, identity(9)],
          ['a', semidefinite(9)],
        ],
        load,
        outputs: {
          work: { linear: load },
          misfit: { quadratic: [['a', identity(9)]], target: [1] },
        },
      }),
    );
    const points = pointsOf(own, 20);
    const options = { size: 3, targets: { misfit: { a: 2 } } };
    const alone = points.map((parameters) => own.solve({ parameters, ...options }));
    let k = 0;
    for (const result of own.sweep({ points, ...options })) {
      expect(result).toEqual(alone[k++]);
      if (k === 2) own.gradient({ parameters: points[k], ...options, size: 2 });
      if (k === 5) own.solve({ parameters: points[k] });
      if (k === 10) expectSameAsAlone(own, pointsOf(own, 8));
    }
    expect(batches).toHaveReturnedWith(true);
  });

  test('where the reduced matrix cannot be factorised', () => {
    const load = [[1, [1]]];
    const operator = [1, 'a'].map((theta) => [theta, [[1]]]);
    const outputs = { work: { linear: load } };
    const { model } = trained(system({ parameters: { a: [0, 4] }, operator, load, outputs }));
    // The sum now changes its sign within the range.
    model.state.operator.projection.values[0] *= -1;
    const spoilt = answersOf('id', model);
    for (const odd of range(8)) {
      const points = range(16).map((k) => ({ a: k === odd ? 0.5 : 2 + k / 8 }));
      expectSameAsAlone(spoilt, points);
    }
    expect(batches).toHaveReturnedWith(true);
    expect(batches).toHaveReturnedWith(false);
  });

  test('and so does a study of uncertainty', () => {
    const parameters = { a: { uniform: { min: 1, max: 2 } }, b: { uniform: { min: 0, max: 1 } } };
    const request = { parameters, samples: 300, sobol: true, size: 3, outputs: ['work'] };
    const batched = uncertainty(answers, request);
    expect(batches).toHaveReturnedWith(true);
    const hint = vi.spyOn(answers.surrogate, 'expect').mockReturnValue();
    expect(uncertainty(answers, request)).toEqual(batched);
    hint.mockRestore();
  });
});
