// Proved optimality systems beside dense algebra.
import { fromUnit } from '@ritz/expression';
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { denseOptimum } from './dense-optimum.ts';
import { box, build } from './flows.ts';
import * as oracle from './oracle.ts';
import { range, trained } from './systems.ts';

const problem = ({ physics, control, cost, size }) =>
  build(
    box({
      a: [0.7, 1.6],
      more: [{ name: 'alpha', min: 1e-3, max: 1, scale: 'log' }],
      size,
      physics: { ...physics, control: { penalty: 'alpha', cost: 'cost', ...control } },
      outputs: { cost, energy: { integral: 'x * u^2 + u' } },
      training: { tolerance: 1e-3, samples: 20, maxSize: 8 },
    }),
  );
const heat = (more) => ({
  type: 'diffusion',
  source: 'x',
  boundaries: { left: { value: 'y' } },
  ...more,
});
const flow = (boundaries, more) => ({ type: 'stokes', force: ['y', 0], boundaries, ...more });
const open = { left: { inflow: 'y * (1 - y)' }, right: 'no-stress', otherwise: 'no-slip' };
const warm = { misfit: 'L2', target: 'x * y' };
const still = { misfit: 'L2', target: ['y', 'x'] };
const onTop = { type: 'dirichlet', over: 'top' };
const inside = { type: 'distributed' };

const cases = {
  'a source, with convection': {
    physics: heat({ convection: [3, 1] }),
    control: inside,
    cost: warm,
    size: 1,
  },
  'a boundary value': {
    physics: heat(),
    control: onTop,
    cost: { misfit: 'H1', target: 'x' },
    size: 1,
  },
  'a traction': {
    physics: flow(open),
    control: { type: 'neumann', over: 'right' },
    cost: still,
    size: 1,
  },
  'a wall’s velocity': {
    physics: flow(open),
    control: onTop,
    cost: { quantity: 'enstrophy' },
    size: 1,
  },
  'a force in an enclosed, stabilised flow': {
    physics: flow({ otherwise: 'no-slip' }, { element: 'P1-P1' }),
    control: inside,
    cost: still,
    size: 0.7,
  },
};

describe.each(Object.entries(cases))('the proof for control by %s', (name, parts) => {
  const { system: given, model, field, answers } = trained(problem(parts));
  const corners = range(4).map((k) =>
    given.parameters.map((side, i) => fromUnit(side, (k >> i) & 1)),
  );
  const points = [...corners, ...oracle.somePoints(given, 3).slice(2)];
  const optimum = (point) => denseOptimum(given, point, /enclosed/.test(name));
  const optima = points.map(optimum);

  it('bounds the least singular value, at the corners and at a random point', () => {
    expect(model.training.warnings.join()).not.toMatch(/estimates/);
    expect(model.guarantee).toBe('rigorous');
    const factor = new CholeskyDecomposition(optima[0].gram).lowerTriangularMatrix;
    points.forEach((point, m) => {
      const whitened = oracle.symmetricPart(solve(factor, solve(factor, optima[m].k).transpose()));
      const least = Math.min(
        ...new EigenvalueDecomposition(whitened).realEigenvalues.map(Math.abs),
      );
      const { lower } = answers.errorBound({ parameters: oracle.named(given, point) }).stability;
      expect(lower).toBeLessThan(least);
      expect(lower).toBeGreaterThan(least / 3000);
    });
  });

  it('bounds the solution, each field and the outputs at every size', () => {
    points.forEach((point, m) => {
      const { gram, places, u, values } = optima[m];
      for (const size of range(answers.checkSize())) {
        const query = { parameters: oracle.named(given, point), size: size + 1 };
        const { state } = answers.field(query, { ...field, operators: [] }).fields;
        const e = u.map((own, i) => own - state.values[i]);
        const inFree = Matrix.columnVector(places.map((i) => e[i]));
        expect(Math.sqrt(inFree.dot(gram.mmul(inFree)))).toBeLessThanOrEqual(state.normBound);
        const { fields } = answers.field(query, field);
        for (const operator of field.operators) {
          const error = oracle.fieldError(operator, e);
          expect(error, operator.name).toBeLessThanOrEqual(fields[operator.name].normBound);
        }
        Object.values(answers.solve(query).outputs).forEach(({ value, bound }, k) =>
          expect(Math.abs(value - values[k])).toBeLessThanOrEqual(bound),
        );
      }
    });
  });

  it('bounds the gradients, beside differences of dense solves', () => {
    const point = points.at(-1);
    given.parameters.forEach(({ name: axis }, i) => {
      const step = 1e-5 * point[i];
      const [up, down] = [1, -1].map(
        (sign) => optimum(point.with(i, point[i] + sign * step)).values,
      );
      for (const size of [1, 2, 3].filter((own) => own <= answers.checkSize())) {
        const { outputs } = answers.gradient({ parameters: oracle.named(given, point), size });
        Object.values(outputs).forEach(({ gradient: { [axis]: own } }, k) => {
          const slope = (up[k] - down[k]) / (2 * step);
          expect(Math.abs(own.value - slope)).toBeLessThan(own.bound + 1e-6 * Math.abs(slope));
        });
      }
    });
  });
});

it.each([
  [
    { physics: heat(), control: inside, cost: { integral: '(u - 1)^2' } },
    /not known to be a sum of squares/,
  ],
  [
    { physics: flow({ otherwise: 'no-slip' }), control: onTop, cost: still },
    /wall of an enclosed flow/,
  ],
])('gives estimates where it has no proof, and says why (%#)', (parts, reason) => {
  const { model } = trained(problem({ ...parts, size: 1 }));
  expect(model.guarantee).toBe('estimate');
  expect(model.training.warnings.join()).toMatch(reason);
});
