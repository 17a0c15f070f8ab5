// Bounds over a box for proved saddle points, against dense solves inside it.
import { Evaluator, openSurrogate } from '@ritz/online';
import { expect, it } from 'vitest';
import { boxInfSup } from '../../online/src/box/stability.ts';
import { expansionOver } from '../../online/src/box/state.ts';
import { boxSum } from '../../online/src/box/sum.ts';
import { box, build } from '../../training/test/flows.ts';
import { dense, dice, system, trained } from '../../training/test/systems.ts';
import { fullOutputs, trialsOf, tryBoxes } from './box-subjects.ts';

const training = { tolerance: 1e-4, samples: 15, maxSize: 8, maxCells: 1 };
const SUBJECTS = {
  'a flow': {
    physics: {
      type: 'stokes',
      force: ['y', 0],
      boundaries: { left: { inflow: 'y * (1 - y)' }, right: 'no-stress', otherwise: 'no-slip' },
    },
    outputs: { power: { quantity: 'power' }, head: { integral: 'p' } },
  },
  'a control': {
    more: [{ name: 'alpha', min: 0.01, max: 1, scale: 'log' }],
    physics: {
      type: 'diffusion',
      source: 'x',
      boundaries: { left: { value: 'y' } },
      control: { type: 'distributed', penalty: 'alpha', cost: 'cost' },
    },
    outputs: { cost: { misfit: 'L2', target: 'x * y' } },
  },
};

it.each(Object.entries(SUBJECTS))(
  'holds the full outputs of %s, and proves its optimum',
  (_, keys) => {
    const { system: given, model, answers } = trained(build(box({ ...keys, size: 1, training })));
    expect(model.stability.method).toBe('schur-complement');
    const surrogate = openSurrogate(model);
    surrogate.readTargets()();
    const trials = trialsOf(given, 6, 3, [0.1, 0.02, 1e-3]);
    for (const size of [1, 3, surrogate.size]) {
      const { bounded, missed } = tryBoxes(surrogate.boxes, given, trials, size);
      expect(missed).toEqual([]);
      expect(bounded).toBeGreaterThan(3 * given.outputs.length);
    }
    const [output] = given.outputs;
    const request = { minimize: `${output.name} + (a - 1.4)^2`, global: true, gap: 1e-3 };
    const { gapMet, optimum, parameters } = answers.optimize(request);
    const point = Object.values(parameters);
    const there = fullOutputs(given, point)[0] + (point[0] - 1.4) ** 2;
    expect([gapMet, optimum.lower <= there, there <= optimum.upper]).toEqual([true, true, true]);
  },
);

/** Its viscosity or its divergence is small at one end. */
function tinyFlow(viscous, divergence) {
  const { vector } = dice(1);
  return trained(
    system({
      parameters: { a: [0, 1] },
      operator: [
        [viscous, dense(6, (i, j) => Number(i === j && i < 4))],
        [divergence, dense(6, (i, j) => Number(Math.abs(i - j) === 4))],
      ],
      load: [[1, vector(6)]],
      outputs: { s: { linear: [[1, vector(6)]] } },
      pressure: [4, 5],
      training: { samples: 8, maxSize: 2, maxCells: 1 },
    }),
  );
}

it.each([
  ['0.3 + a', 1],
  [1, '0.3 + a'],
])("bounds a flow's stability by no more than at any point: %s and %s", (...coefficients) => {
  const { system: given, model } = tinyFlow(...coefficients);
  const { state } = new Evaluator(model);
  const alphaOver = boxInfSup(state.blocks.stability);
  const shares = trialsOf(given, 8, 1, [0.05, 0.01]).map(({ box: own, truths }) => {
    const expansion = expansionOver(own, state);
    const claimed = alphaOver(expansion, boxSum(model.operator, model.parameters)(expansion));
    return truths.map(({ point }) => {
      state.moveTo(point, 1, 0);
      return claimed / state.alpha;
    });
  });
  expect(Math.max(...shares.flat())).toBeLessThanOrEqual(1 + 1e-12);
  expect(Math.min(...shares.flat())).toBeGreaterThan(0.5);
});
