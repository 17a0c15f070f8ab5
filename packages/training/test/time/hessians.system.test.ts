// Second derivatives through a run, against dense stepping. Without any term of their bound, those fall outside.
import { fileURLToPath } from 'node:url';
import { Derivatives } from '@ritz/model';
import { solve } from 'ml-matrix';
import { expect, it } from 'vitest';
import { mutant } from '../../../../test/support/mutant.ts';
import { Runner } from '../../../online/src/transient/runner.ts';
import { matrixAt, outputAt, solution, vectorAt } from '../oracle.ts';
import { dense, identity, system, trained } from '../systems.ts';

const FOLDER = fileURLToPath(new URL('../../../online/src/transient/', import.meta.url));
const AXES = [[], [0], [0, 0]];
const BINOMIALS = [[1], [1, 1], [1, 2, 1]];
const SECOND = new Derivatives(2).second(0, 0);

/** The load is on in the first step alone, or in the steady state before it. */
const SCHEDULES = [0, 0.6]
  .flatMap((a) => [{ values: [a, [1, 0, 0]] }, { values: [a, [0, 0, 0]], from: [undefined, 1] }])
  .map((own) => ({ ...own, steps: [1, 1, 1], times: [1, 2, 3] }));

/** Two unknowns, with these coefficients. */
function subject({ operator = 1, mass = 1, load = 1, linear = 1, quadratic = 1 }) {
  const parameters = { a: [-1, 1], on: [0, 1] };
  const given = system({
    parameters,
    operator: [[operator, identity(2)]],
    load: [[`on * ${load}`, [1, 0.3]]],
    outputs: {
      linear: { linear: [[linear, [1, 0.2]]] },
      square: { quadratic: [[quadratic, identity(2)]] },
    },
    training: { samples: 8, maxCells: 1 },
  });
  const masses = [[mass, dense(2, (i, j) => Number(i === j) / (1 + i))]];
  const time = {
    step: 1,
    mass: system({ parameters, operator: masses, load: [] }).operator,
    initial: [],
  };
  return trained({ ...given, kind: 'transient', time });
}

/** Each output's second derivative along `a`, in each step. */
function denseHessians(given, { values: [a, signal], from }) {
  let last = AXES.map(solution(given, [a, from?.[1] ?? 0]));
  return signal.map((on) => {
    const point = [a, on];
    const m = AXES.map((axes) => matrixAt(given.time.mass, 2, point, axes));
    const b = AXES.map((axes, d) => matrixAt(given.operator, 2, point, axes).add(m[d]));
    const u = [];
    BINOMIALS.forEach((row, d) => {
      const right = vectorAt(given.load, 2, point, AXES[d]);
      row.forEach((times, k) => {
        right.add(m[k].mmul(last[d - k]).mul(times));
        if (k > 0) right.sub(b[k].mmul(u[d - k]).mul(times));
      });
      u.push(solve(b[0], right));
    });
    last = u;
    return given.outputs.map((own) =>
      outputAt(given, own, point, (axes) => u[axes.length], [0, 0]),
    );
  });
}

/** The most of its bound that an error takes. With no basis at all, the error is the whole state. */
function worstShare(Own, { system: given, model }) {
  const runner = new Own(model);
  const shares = [];
  for (const schedule of SCHEDULES) {
    const truth = denseHessians(given, schedule);
    for (const size of [0, 1]) {
      runner.run(schedule, { size, order: 2, outputs: [0, 1], bounded: true }, (k, { outputs }) =>
        outputs.forEach(({ value, bound }, j) =>
          shares.push(Math.abs(value[SECOND] - truth[k][j]) / bound[SECOND]),
        ),
      );
    }
  }
  return Math.max(...shares);
}

const [OPERATOR, MASS] = ['norms.operator[a] * error[b]', 'norms.mass[a] * lastError[b]'];

// At a = 0, each subject leaves the bound little but the one term.
it.each([
  ['residuals[d]', 'always', { load: 'a^2' }, 'stepper'],
  [OPERATOR, 'k < last', { operator: '1.1 + a', mass: 0.01, load: 'a' }, 'stepper'],
  [OPERATOR, 'k === last', { operator: '1 + a^2', mass: 0.01 }, 'stepper'],
  [MASS, 'k < last', { mass: '0.01 * (1.1 + a)', load: 'a' }, 'stepper'],
  [MASS, 'k === last', { mass: '0.01 * (1 + a^2)' }, 'stepper'],
  ['energy[d] / step', 'always', { load: 'a^2' }, 'stepper'],
  ['massNorm * error[d] ** 2', 'always', { load: 'a^2' }, 'stepper'],
  ['formErrorBound(splits, d, jets)', 'always', { linear: 'a^2' }, 'step-output'],
  [
    'quadratic.weightedMagnitude(d, form.quadratic.norms)',
    'always',
    { quadratic: 'a^2' },
    'step-output',
  ],
])('holds with %s, and not without it (%s)', async (text, where, keys, file) => {
  const own = subject(keys);
  expect(worstShare(Runner, own)).toBeLessThanOrEqual(1);
  const replacement = `(d === ${SECOND} && ${where.replace('always', 'true')} ? 0 : ${text})`;
  const change = { file: `${file}.ts`, text, replacement };
  const code = await mutant(FOLDER, "export * from './runner.ts';", change);
  expect(worstShare(code.Runner, own)).toBeGreaterThan(1);
});
