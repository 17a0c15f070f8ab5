// What Rozza and Veroy claim of their first example, on a coarse mesh.
import { dot, multiply } from '@ritz/linalg';
import { FullProblem } from '@ritz/training';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { beforeAll, expect, it } from 'vitest';
import { coefficientsAt } from '../src/full/operator.ts';
import { example, trainDocument } from './flows.ts';

const STEPS = 16;
const POINTS = [0.2, 0.6, 1.1, 1.4];
const subjects = {};

beforeAll(async () => {
  for (const supremizers of ['snapshot', 'none']) {
    const training = { supremizers, maxSize: STEPS, samples: 100, tolerance: 1e-12 };
    const document = await example('bypass-1', { mesh: { size: 0.6, grading: 1 }, training });
    subjects[supremizers] = trainDocument(document);
  }
});

/** The largest relative error of the pressure's unknowns. */
function pressureError({ system, answers, field }) {
  const full = new FullProblem(system);
  const errors = POINTS.map((tau) => {
    const { values } = answers.field({ parameters: { tau }, fields: ['state'] }, field).fields
      .state;
    const { state } = full.solve([tau]);
    const length = (entry) => Math.hypot(...Array.from(system.pressure, entry));
    return length((i) => values[i] - state[i]) / length((i) => state[i]);
  });
  return Math.max(...errors);
}

/** Of the reduced matrix after so many steps. */
function leastSingularValue({ system, model, field }, tau, steps) {
  const basis = field.basis.slice(0, model.state.steps[steps - 1]);
  const theta = coefficientsAt(system.operator, [tau]);
  const reduced = system.operator.reduce(
    (sum, { matrix }, q) => {
      const images = basis.map((v) => multiply(matrix, v));
      return sum.add(new Matrix(basis.map((w) => images.map((x) => theta[q] * dot(w, x)))));
    },
    Matrix.zeros(basis.length, basis.length),
  );
  return new SingularValueDecomposition(reduced).diagonal.at(-1);
}

it('has only estimates in one cell, since its pieces stretch by 14 times', () => {
  const { guarantee, training } = subjects.snapshot.model;
  expect(guarantee).toBe('estimate');
  expect(training.warnings.join()).toMatch(/only estimates: the operator at tau = .* too unlike/);
});

it('gets the pressure wrong without supremizers', () => {
  expect(pressureError(subjects.snapshot)).toBeLessThan(1e-4);
  expect(pressureError(subjects.none)).toBeGreaterThan(1);
});

it.each(POINTS)('keeps the reduced matrix as well conditioned as the full one, at %d', (tau) => {
  const { stability } = subjects.snapshot.answers.errorBound({ parameters: { tau } });
  // No reduced matrix has a larger norm than the full one, so the least singular values decide.
  for (let steps = 1; steps <= STEPS; steps++) {
    expect(leastSingularValue(subjects.snapshot, tau, steps)).toBeGreaterThan(stability.lower);
  }
  expect(leastSingularValue(subjects.none, tau, STEPS)).toBeLessThan(1e-3 * stability.lower);
});

it('finds the branch that gives a wanted power, as a full solve confirms', () => {
  const { system, answers } = subjects.snapshot;
  const { status, parameters } = answers.optimize({ minimize: '(power - 50)^2' });
  expect(status).toBe('converged');
  expect(new FullProblem(system).solve([parameters.tau]).outputs.power).toBeCloseTo(50, 5);
});
