// A saddle point's bounds at a point are compared with dense algebra elsewhere. Over a box, each of their
// ingredients must be no less than at any point of it, and each term is needed for that.
import { fileURLToPath } from 'node:url';
import { seededRandom } from '@ritz/linalg';
import * as Online from '@ritz/online';
import { expect, it } from 'vitest';
import { mutant } from '../../../test/support/mutant.ts';
import { pointsIn } from '../../expression/test/forms.ts';
import { box, build } from '../../training/test/flows.ts';
import { dense, dice, range, system, trained } from '../../training/test/systems.ts';
import { randomBox } from './box-subjects.ts';

const FOLDER = fileURLToPath(new URL('../../online/src/', import.meta.url));
const ENTRY = ['box/stability', 'box/state', 'box/residual', 'steady/evaluator']
  .map((file) => `export * from './${file}.ts';`)
  .join('');
const training = { tolerance: 1e-4, samples: 8, maxSize: 2, maxCells: 1 };

/** Each block has a parameter of its own. */
function stabilisedFlow() {
  const { vector } = dice(1);
  return system({
    parameters: { a: [0.5, 1.5], b: [0.5, 1.5], c: [0.1, 0.3] },
    operator: [
      ['a', dense(6, (i, j) => Number(i === j && i < 4))],
      ['b', dense(6, (i, j) => Number(Math.abs(i - j) === 4))],
      ['c', dense(6, (i, j) => -Number(i === j && i >= 4))],
    ],
    load: [[1, vector(6)]],
    pressure: [4, 5],
    training,
  });
}

const shapedControl = () =>
  build(
    box({
      more: [{ name: 'alpha', min: 0.1, max: 1, scale: 'log' }],
      size: 1,
      physics: {
        type: 'stokes',
        boundaries: { left: { inflow: 'y * (1 - y)' }, right: 'no-stress', otherwise: 'no-slip' },
        control: { type: 'distributed', penalty: 'alpha', cost: 'cost' },
      },
      outputs: { cost: { misfit: 'L2', target: ['y', 'x'] } },
      training,
    }),
  );

/** Round-off's terms are made large enough to see. */
const MODELS = [stabilisedFlow(), shapedControl()].map((given) => {
  const { model } = trained(given);
  const slack = model.stability.slack.map(() => 1e-7);
  return { ...model, stability: { ...model.stability, slack, stretch: 1000 } };
});

/** The proof's constants where it was last moved to. More of any is worse. */
function constantsOf({ blocks: { stability } }) {
  const { inverse, difference } = stability;
  const { alpha, gamma, b, g } = inverse.state ?? inverse;
  const { sight = 0, reach = [0] } = inverse;
  return { alpha: 1 / alpha, gamma, b: 1 / b, g, sight, reach: reach[0], difference };
}

/** The names of what is larger at some point than over a box that holds it. */
function exceeded({ Evaluator, boxInfSup, boxState, BoxResidual }) {
  const names = new Set();
  for (const model of MODELS) {
    const random = seededRandom(1);
    const [{ state }, { state: atPoint }] = [new Evaluator(model), new Online.Evaluator(model)];
    let constants;
    const alphaOver = (...given) => {
      const alpha = boxInfSup(state.blocks.stability)(...given);
      constants = constantsOf(state);
      return alpha;
    };
    const over = boxState(state, alphaOver, model.parameters);
    const residuals = new BoxResidual(model.state, [state.operator.count, state.load.count], model);
    for (const k of range(20)) {
      const own = randomBox(model, random, [k < 4 ? 0 : 0.02]);
      const { residual, floor, error, load } = over(own, 1);
      const source = residuals.sourceNorm(load);
      // A point's floor also has the coefficients' errors, which here are in the forms' remainders.
      const claimed = { ...constants, residual, floor: 10 * floor, error, source };
      for (const point of pointsIn(own, 6, random)) {
        atPoint.moveTo(point, 0, 0);
        const ofLoad = atPoint.solve().stateResidual[0];
        atPoint.moveTo(point, 1, 0);
        const { equation, stateResidual, stateError } = atPoint.solve();
        const found = {
          ...constantsOf(atPoint),
          source: ofLoad,
          // Elsewhere the tangent is another vector than the reduced state.
          ...(own.axes.length === 0 && {
            residual: stateResidual[0],
            floor: model.stability.stretch * equation.floor[0],
            error: stateError[0],
          }),
        };
        for (const [name, value] of Object.entries(found))
          if (!(value <= claimed[name] * (1 + 1e-6))) names.add(name);
      }
    }
  }
  return [...names];
}

const without = async (file, text, replacement) =>
  exceeded(await mutant(FOLDER, ENTRY, { file: `${file}.ts`, text, replacement }));

it('holds as it is', async () => expect(await without('box/state', '', '')).toEqual([]));

it.each([
  ['residual', 'box/residual', 'norm(found.map(({ residual }) => residual))', 'found[0].residual'],
  ['floor', 'box/residual', 'this.stretch *', ''],
  ['source', 'box/residual', 'norm(norms)', 'norms[0]'],
  ['difference', 'box/stability', 'weightedMagnitude(operator, stability.data.slack)', '0'],
  ['alpha', 'stability/flow', 'ratio.at(point, doubts)', 'ratio.at(point)'],
  ['alpha', 'stability/flow', 'own(point, doubts)', 'own(point)'],
  ['gamma', 'stability/flow', 'negated(point, doubts)', 'negated(point)'],
  ['b', 'stability/flow', 'coupling(point, doubts)', 'coupling(point)'],
  ['g', 'stability/flow', 'stabilisation?.(point, doubts)', 'stabilisation?.(point)'],
  ['gamma', 'stability/tensors', 'largestRowSum(matrix, n) + doubt', 'largestRowSum(matrix, n)'],
  ['alpha', 'stability/control', 'state.moveTo(point, doubts)', 'state.moveTo(point)'],
  ['reach', 'stability/control', 'bound(point, doubts)', 'bound(point)'],
])('lets %s be exceeded in %s without %s', async (name, ...mutation) => {
  expect(await without(...mutation)).toContain(name);
});
