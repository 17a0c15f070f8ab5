import { Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { expectTrue } from './audit.ts';
import { named, outputAt, solution, somePoints } from './oracle.ts';
import { dense, identity, range, springs, system, trained } from './systems.ts';

const N = 24;
const unit = (k) => range(N).map((i) => Number(i === k));
const drift = dense(N, (i, j) => (Math.abs(i - j) === 1 ? (j - i) / 8 : 0));
const TARGET = [0.02, 0.4];
/** The observed unknowns include a prescribed one, which moves with the parameters. */
const tracking = (training) =>
  system({
    parameters: { a: [0.001, 0.1, 'log'], b: [-1, 1] },
    operator: [
      [1, springs(N)],
      ['a', identity(N)],
      ['b', drift],
    ],
    load: [[0.01, range(N).map(() => 1)]],
    prescribed: {
      unknowns: [0, N - 1],
      values: [
        ['cos(b)', unit(N - 1)],
        [1, unit(0)],
      ],
    },
    outputs: {
      misfit: { quadratic: [['2 + b', springs(N, 12, N)]], target: TARGET },
      plain: { linear: [[1, unit(5)]] },
    },
    training: { tolerance: 1e-4, ...training },
  });
const subject = trained(tracking());

it('bounds the misfit to the full solution at its target', () => {
  expectTrue(subject, { points: 2 });
});

it('is exact at its target from the first step, with its Hessian', () => {
  const query = { parameters: named(subject.system, TARGET), size: 1, hessian: true };
  const { value, bound, gradient, hessian } = subject.answers.gradient(query).outputs.misfit;
  expect(Math.abs(value) + bound).toBeLessThan(1e-18);
  expect(Math.abs(gradient.b.value) + gradient.b.bound).toBeLessThan(1e-8);
  expect(hessian.b.b.bound).toBeLessThan(1e-6 * hessian.b.b.value);
});

it('takes the reduced field at any point as its target, and then its own again', () => {
  const { system: given, answers, field } = subject;
  const [output] = given.outputs;
  const parameters = { a: 0.004, b: -0.3 };
  const before = answers.solve({ parameters });
  const u = solution(given, Object.values(parameters));
  for (const point of somePoints(given, 3)) {
    const targets = { misfit: named(given, point) };
    const { values, norm, normBound } = answers.field({ parameters: targets.misfit }, field).fields
      .state;
    const s = (...axes) =>
      outputAt(given, output, Object.values(parameters), u, axes, Matrix.columnVector(values));
    for (const size of [1, 3, undefined]) {
      const reply = answers.gradient({ parameters, targets, size, hessian: true });
      const { gradient, hessian, ...own } = reply.outputs.misfit;
      for (const [{ value, bound }, truth] of [
        [own, s()],
        [gradient.b, s(1)],
        [hessian.a.b, s(0, 1)],
      ])
        expect(Math.abs(value - truth)).toBeLessThanOrEqual(bound);
      expect(reply.targets).toEqual({ misfit: { norm, normBound } });
    }
  }
  expect(answers.solve({ parameters })).toEqual(before);
});

it('has tighter bounds for other targets if it was trained for them', () => {
  const widest = (targets) => {
    const { system: given, answers } = trained(tracking({ targets, tolerance: 1e-2 }));
    const points = somePoints(given, 12).map((point) => named(given, point));
    const bounds = points.flatMap((parameters) =>
      points.map(
        (misfit) => answers.solve({ parameters, targets: { misfit } }).outputs.misfit.bound,
      ),
    );
    return Math.max(...bounds);
  };
  expect(widest('varying')).toBeLessThan(widest('fixed'));
});

it('refuses a target for what is no misfit, or outside the box', () => {
  const parameters = { a: 0.01, b: 0 };
  const ask = (targets) => expect(() => subject.answers.solve({ parameters, targets }));
  ask({ misfti: parameters }).toThrow(/misfti.*misfit/);
  ask({ plain: parameters }).toThrow(/plain/);
  ask({ misfit: { a: 0.01, b: 2 } }).toThrow(/targets\.misfit\.b is 2, outside/);
});
