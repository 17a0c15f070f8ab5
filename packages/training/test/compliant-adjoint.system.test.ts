// Each term of the bound of a compliant output's adjoint is needed: without it, the closed form falls outside.
import { fileURLToPath } from 'node:url';
import { Evaluator } from '@ritz/online';
import { expect, it } from 'vitest';
import { mutant } from '../../../test/support/mutant.ts';
import { adjointOf } from '../../online/src/fields/responses.ts';
import { identity, range, system, trained } from './systems.ts';

const FOLDER = fileURLToPath(new URL('../../online/src/fields/', import.meta.url));

// The state is (cos a, sin a), and the adjoint is b times that. A basis of one vector has all of it or none.
const loads = (factor) => [
  [`${factor} * cos(a)`, [1, 0]],
  [`${factor} * sin(a)`, [0, 1]],
];
const { model: plain, field } = trained(
  system({
    parameters: { a: [-2, 2], b: [0, 2] },
    operator: [[1, identity(2)]],
    load: loads(1),
    outputs: { work: { linear: loads('b') } },
    training: { samples: 8 },
  }),
);
/** Its factor is b as before, but rounding leaves a multiple of 1/8. */
const [work] = plain.outputs;
const compliance = `(${work.compliance}) + ${2 ** 49} - ${2 ** 49}`;
const model = { ...plain, outputs: [{ ...work, compliance }] };

function worstShare(adjoint) {
  const evaluator = new Evaluator(model);
  const points = range(9).flatMap((k) => [0.06, 1.06].map((b) => [k / 2 - 2, b]));
  const shares = points.map((point) => {
    const [a, b] = point;
    evaluator.state.moveTo(point, 1, 0);
    const { values, state } = adjoint({ model, evaluator, data: field, point }, 0);
    return Math.hypot(values[0] - b * Math.cos(a), values[1] - b * Math.sin(a)) / state.bound;
  });
  return Math.max(...shares);
}

it('holds as it is, and is nearly reached', () => {
  expect(worstShare(adjointOf)).toBeLessThanOrEqual(1);
  expect(worstShare(adjointOf)).toBeGreaterThan(0.9);
});

it.each([
  ['Math.abs(factor) * stateError[0]', '0'],
  ['share * table.errors[kappa!.start(0)]', '0'],
  ['(length + stateError[0])', 'length'],
  ['(length + stateError[0])', 'stateError[0]'],
])('needs %s, and not %s', async (text, replacement) => {
  const change = { file: 'responses.ts', text, replacement };
  const code = await mutant(FOLDER, "export * from './responses.ts';", change);
  expect(worstShare(code.adjointOf)).toBeGreaterThan(1);
});
