// Each part of a proved flow's bounds is needed: without it, the dense answer falls outside.
import { Evaluator, FlowInverse } from '@ritz/online';
import { expect, it, onTestFinished, vi } from 'vitest';
import { BlockNorms } from '../../online/src/steady/block-bounds.ts';
import { outputAt, solution, somePoints } from './oracle.ts';
import { dense, dice, range, system, trained } from './systems.ts';

const [V, N] = [4, 6];

/** Few unknowns make bounds sharp. Each part changes at a rate of its own, so that each leads somewhere. */
function tinyFlow(seed) {
  const { vector, scale, pick } = dice(seed);
  const varying = (rate = pick([0.01, 0.01, 3, 30])) => `cos(${rate} * a + ${scale(1)})`;
  const load = () => {
    const sizes = pick([
      [1, 1],
      [1, 1e-3],
      [1e-3, 1],
    ]);
    return vector(N).map((x, i) => x * sizes[Number(i >= V)]);
  };
  const viscous = dense(N, (i, j) => Number(i === j && i < V));
  const divergence = dense(N, (i, j) => Number(Math.abs(i - j) === V));
  const weight = pick([1, 1e-4]);
  return system({
    parameters: { a: [0, 1] },
    operator: [
      [`1 + ${pick([1e-3, 0.7])} * ${varying()}`, viscous],
      [`1 + ${pick([1e-3, 0.7])} * ${varying()}`, divergence],
    ],
    load: [0, 1].map(() => [varying(), load()]),
    outputs: {
      s: {
        quadratic: [[varying(), dense(N, (i, j) => weight * Number(i === j))]],
        linear: [0, 1].map(() => [varying(), load().map((x) => (x * 1e-4) / weight)]),
      },
    },
    pressure: [4, 5],
    training: { samples: 8, maxSize: 2 },
  });
}

const cases = range(40).map((seed) => {
  const { system: given, model } = trained(tinyFlow(seed));
  const truths = somePoints(given, 8, seed).map((point) => {
    const u = solution(given, point);
    const s = [[], [0], [0, 0]].map((axes) => outputAt(given, given.outputs[0], point, u, axes));
    return { point, s };
  });
  return { model, truths };
});

const isExceeded = () =>
  cases.some(({ model, truths }) => {
    const evaluator = new Evaluator(model);
    return truths.some(({ point, s }) =>
      [0, 1].some((size) => {
        evaluator.state.moveTo(point, size, 2);
        const { value, bound } = evaluator.outputs[0].evaluate();
        return s.some((full, d) => Math.abs(full - value[d]) > bound[d]);
      }),
    );
  });

it('holds as it is', () => {
  expect(new Set(cases.map(({ model }) => model.guarantee))).toEqual(new Set(['rigorous']));
  expect(isExceeded()).toBe(false);
});

const { apply } = FlowInverse.prototype;
/** Leaves out what one block of the residual does to one block of the error. */
const without = (residual, error) =>
  function (residuals, errors) {
    const rest = new Float64Array(2);
    apply.call(this, residuals.with(residual, 0), rest);
    apply.call(this, residuals, errors);
    errors[error] = rest[error];
  };

it.each([
  ['momentum in the velocity', FlowInverse, 'apply', without(0, 0)],
  ['continuity in the velocity', FlowInverse, 'apply', without(1, 0)],
  ['momentum in the pressure', FlowInverse, 'apply', without(0, 1)],
  ['continuity in the pressure', FlowInverse, 'apply', without(1, 1)],
  ['the terms’ images of an error', BlockNorms, 'addImage', (_, __, image) => image],
  ['the terms’ products of two errors', BlockNorms, 'form', () => 0],
])('fails without %s', (_, Class, method, mutant) => {
  const spy = vi.spyOn(Class.prototype, method).mockImplementation(mutant);
  onTestFinished(() => spy.mockRestore());
  expect(isExceeded()).toBe(true);
});
