// Each term of the bounds over a box is needed: without it, a dense answer falls outside.
import { fileURLToPath } from 'node:url';
import { Evaluator } from '@ritz/online';
import { expect, it } from 'vitest';
import { mutant } from '../../../test/support/mutant.ts';
import { steadyBoxes } from '../../online/src/box/steady.ts';
import { range } from '../../training/test/systems.ts';
import { cubic, tiny, trialsOf, tryBoxes, withFarTarget, withLeftOver } from './box-subjects.ts';

const FOLDER = fileURLToPath(new URL('../../online/src/box/', import.meta.url));

const MUTATIONS = [
  ['functionals.ts', 'adjoint.residual * error', '0'],
  ['functionals.ts', '0.5 * gamma * error * error', '0'],
  ['functionals.ts', 'error + allowance', 'error'],
  ['functionals.ts', 'residuals.sourceNorm(linear)', '0'],
  ['functionals.ts', 'gamma * (distance + targetError / 2)', '0'],
  ['functionals.ts', 'most = residual * error', 'most = 0'],
  ['functionals.ts', '2 * u.magnitude * floor', '0'],
  ['functionals.ts', '[1, 0.5, 1, -1]', '[1, 0.5, 0, 0]'],
  [
    'residual.ts',
    'length += norm(workspace.result)',
    'if (a === 0) length += norm(workspace.result)',
  ],
  ['residual.ts', 'theta.remainder + bend', 'bend'],
  ['residual.ts', 'theta.remainder + bend', 'theta.remainder'],
  ['residual.ts', 'leftOver * x.magnitude', '0'],
  ['stability.ts', 'lower + share * (upper - lower), upper)', 'upper); if (q >= 0) continue'],
  ['state.ts', 'residual) / alpha', 'residual)'],
  ['products.ts', 'box.product(theta,', 'box.product({ ...theta, remainder: 0 },'],
];

const cases = range(40).flatMap((seed) => {
  const plain = tiny(seed);
  const subjects = seed < 16 ? [plain, withLeftOver(plain), withFarTarget(plain)] : [plain];
  return subjects.flatMap(({ system, model }) => {
    const trials = trialsOf(system, 8, seed, [1, 0.6, 0.3, 0.03, 0]);
    // Also with the state's basis cut short, and the adjoint's left whole.
    const cut = { ...model, state: { ...model.state, steps: model.state.steps.slice(0, 1) } };
    const sized = [model, model, cut].map((own, k) => ({ model: own, size: k === 0 ? 1 : 2 }));
    return sized.map((each) => ({ ...each, system, trials, evaluator: new Evaluator(each.model) }));
  });
});

cases.push(cubic());

const isExceeded = (boxesOf) =>
  cases.some(({ evaluator, system, trials, size }) => {
    evaluator.aim();
    return tryBoxes(boxesOf(evaluator), system, trials, size).missed.length > 0;
  });

it('holds as it is', () => expect(isExceeded(steadyBoxes)).toBe(false));

it.each(MUTATIONS)('fails in %s without %s', async (file, text, replacement) => {
  const own = await mutant(FOLDER, "export * from './steady.ts'", { file, text, replacement });
  expect(isExceeded(own.steadyBoxes)).toBe(true);
});
