import { expect, it } from 'vitest';
import { modelOf as drawn } from '../../training/test/mesh/models.ts';
import { identity, system, trained } from '../../training/test/systems.ts';
import { hasKinks } from '../src/kinks.ts';

/** `total` is the load's coefficient. */
function modelOf(load) {
  return trained(
    system({
      parameters: { a: [0, 2], b: [0, 2] },
      operator: [[1, identity(2)]],
      load: [[load, [1, 0]]],
      outputs: { total: { linear: [[1, [1, 0]]] } },
    }),
  ).answers;
}

it("follows a kink of the problem's data to the optimum", () => {
  const answers = modelOf('1 + 10 * abs(b - a^2) + (a - 1)^2');
  const { status, parameters } = answers.optimize({ minimize: 'total', start: { a: 0.2, b: 1.5 } });
  expect(status).toBe('converged');
  expect(parameters).toEqual({ a: expect.closeTo(1, 2), b: expect.closeTo(1, 2) });
});

// The Hessian is 2 on both sides of the kink at a = 1.1. Past it the objective falls, to a = 1.6.
const RIDGE = '(a - 1)^2 - 1.2 * max(a - 1.1, 0)';
const cutShort = { fixed: { b: 1 }, start: { a: 1.09 }, method: 'gradient', maxIterations: 0 };

it.each([
  ['the data', `2 + ${RIDGE}`, 'total'],
  ['the objective', '1', RIDGE],
  ['an output', 'a', RIDGE.replace('max(a', 'max(total')],
])('certifies no ball that holds a kink of %s, but one beside it', (_, load, minimize) => {
  const answers = modelOf(load);
  expect(answers.optimize({ minimize, ...cutShort }).certificateReason).toContain('kink');
  const beside = answers.optimize({ minimize, ...cutShort, start: { a: 1.01 } });
  expect(beside.certificate.distance).toBeCloseTo(0.02, 6);
});

it('certifies an optimum although a fixed parameter is on a kink', () => {
  const request = { minimize: 'total + abs(b - 1)', fixed: { b: 1 } };
  expect(modelOf('1 + (a - 0.5)^2').optimize(request).certificate.distance).toBeLessThan(1e-5);
});

it('searches from a centre that is on a kink', () => {
  const { parameters } = modelOf('1 + abs(b - 1) + (a - 0.5)^2').optimize({ minimize: 'total' });
  expect(parameters).toEqual({ a: expect.closeTo(0.5, 2), b: expect.closeTo(1, 4) });
});

it.each([
  ['steady', ''],
  ['nonlinear', 'conductivity: 1 + u / 10'],
])('sees the kink of a drawn %s problem, through an expression', async (kind, keys) => {
  const { answers, summary } = await drawn(`
geometry: { regions: { rod: { outline: { rectangle: [[0, 0], [1, 1]], boundary: { left: cold } } } } }
mesh: { size: 1, grading: 1, estimateError: false }
physics:
  type: diffusion
  source: 1 + abs(a - 1.3)
  boundaries: { cold: { value: 0 } }
  ${keys}
outputs: { s: { integral: u }, twice: { expression: 2 * s }, plain: { expression: a } }
training: { tolerance: 1e-2 }`);
  const { surrogate } = answers;
  expect(summary.kind).toBe(kind);
  expect(surrogate.outputs.map((own) => hasKinks(surrogate, [own]))).toEqual([true, true, false]);
});
