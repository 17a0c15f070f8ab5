// Kinks where one branch takes over from another: two modes that cross, and a peak that moves to another step.
import { describe, expect, it } from 'vitest';
import { vibrating } from '../../training/test/modal/dense-modes.ts';
import { build } from '../../training/test/physics/documents.ts';
import { dense, identity, trained } from '../../training/test/systems.ts';

/** Two like bodies that do not touch. The lowest ω² of each is its stiffness. */
function bodies(stiffnesses, parameters) {
  const body = (k) => dense(4, (i, j) => (i >> 1 === k && j >> 1 === k ? (i === j ? 5 : -4) : 0));
  const operator = stiffnesses.map((stiffness, k) => [stiffness, body(k)]);
  const keys = { parameters, operator, mass: [[1, identity(4)]], count: 1 };
  const { answers } = trained(vibrating({ ...keys, training: { samples: 10 } }));
  return (request) => answers.optimize(request);
}

/** An output that is minus each of two values in turn. */
function steps([first, second], box) {
  const files = {
    one: Buffer.from(
      '%%MatrixMarket matrix coordinate real general\n2 2 4\n1 1 2\n1 2 1\n2 1 1\n2 2 2',
    ),
    load: Buffer.from('1 1'),
  };
  const term = { coefficient: 1, matrix: 'one' };
  const keys = {
    box: { ...box, on: [0, 1] },
    system: { operator: [term], mass: [term], load: [{ coefficient: 1, vector: 'load' }] },
    time: { step: 1 },
    outputs: { y: { constant: `-on * (${first}) - (1 - on) * (${second})` } },
    training: { samples: 4 },
  };
  const { answers } = trained(build(keys, { files }));
  const run = { parameters: { on: [1, 0] }, step: 1 };
  return (request) => answers.optimize({ run, ...request });
}

// Each subject's objective is the lesser of two given functions.
describe.each([
  ['two modes', bodies, '(2 * pi * f1)^2'],
  ['two steps of a run', steps, '-y_peak'],
])('where %s cross', (_, subject, least) => {
  it('no ball is certified that holds the crossing, but one beside it is', () => {
    // The first is least at a = 1. But under a = 1.1 the second is lower, and it falls until a = 0.4.
    const own = '4 + (a - 1)^2';
    const optimize = subject([own, `${own} + 1.2 * (a - 1.1)`], { a: [0, 2] });
    const from = (a) =>
      optimize({ minimize: least, method: 'gradient', maxIterations: 0, start: { a } });
    for (const a of [1.15, 1.1]) expect(from(a).certificateReason).toContain('cross');
    expect(from(0.45).certificate.distance).toBeCloseTo(0.1, 3);
    const { parameters, certificate } = optimize({ minimize: least, start: { a: 0.8 } });
    expect(Math.abs(parameters.a - 0.4)).toBeLessThanOrEqual(certificate.distance);
    expect(certificate.distance).toBeLessThan(1e-4);
  });

  it('a search follows the crossing to the optimum', () => {
    const both = ['+', '-'].map((sign) => `9 - (a - 1)^2 ${sign} (b - a^2)`);
    const optimize = subject(both, { a: [0, 2], b: [0, 2] });
    const { status, parameters } = optimize({ maximize: least, start: { a: 0.2, b: 1.5 } });
    expect(status).toBe('converged');
    expect(parameters).toEqual({ a: expect.closeTo(1, 2), b: expect.closeTo(1, 2) });
  });
});
