import { Cholesky, Lu, multiply } from '@ritz/linalg';
import { modelSize } from '@ritz/online';
import { afterEach, expect, test, vi } from 'vitest';
import { SteppingSolver } from '../../src/full/stepping-solver.ts';
import { train } from '../../src/index.ts';
import { setUp } from '../../src/steady/set-up.ts';
import { eigenvalues, named, somePoints, symmetricPart, toDense } from '../oracle.ts';
import { build, outputsAt, trained } from './documents.ts';
import { randomProblem } from './random-problems.ts';

afterEach(() => vi.restoreAllMocks());

const block = (more = {}, physics = {}) =>
  build({
    box: { k: [0.5, 2], h: [1, 3] },
    geometry: {
      regions: {
        near: {
          outline: {
            rectangle: [
              [0, 0],
              [0.5, 1],
            ],
            boundary: { left: 'hot' },
          },
        },
        far: {
          outline: {
            rectangle: [
              [0.5, 0],
              [1, 1],
            ],
            boundary: { top: 'cold', right: 'fixed' },
          },
        },
      },
      extrude: [{ thickness: 1, cells: 7 }],
    },
    mesh: { size: 0.16 },
    physics: {
      type: 'diffusion',
      regions: { far: { diffusion: 'k' } },
      boundaries: { hot: { flux: 1 }, cold: { transfer: 'h' }, fixed: { transfer: 2 } },
      ...physics,
    },
    outputs: { cold: { mean: 'u', over: 'cold' } },
    training: { tolerance: 1e-4, samples: 100 },
    ...more,
  });

function expectEnclosed({ system, answers }) {
  for (const point of somePoints(system, 3)) {
    const { outputs } = answers.solve({ parameters: named(system, point) });
    for (const [name, truth] of Object.entries(outputsAt(system, point))) {
      expect(outputs[name].lower).toBeLessThanOrEqual(truth);
      expect(outputs[name].upper).toBeGreaterThanOrEqual(truth);
      expect(outputs[name].bound).toBeLessThan(1e-6 * Math.abs(truth));
    }
  }
}

test('trains a solid on one factorization, to a basis about as small as exact snapshots give', () => {
  const system = block();
  const factor = vi.spyOn(Cholesky.prototype, 'factor');
  const subject = trained(system);
  expect(factor).toHaveBeenCalledOnce();
  expect(subject.model.training.converged).toBe(true);
  expectEnclosed(subject);

  vi.spyOn(SteppingSolver.prototype, 'at').mockImplementation(function (terms) {
    return this.factorizer.solver(terms, true);
  });
  const exact = modelSize(train(system).model);
  expect(modelSize(subject.model)).toBeLessThanOrEqual(Math.ceil(1.1 * exact));
});

test.each([
  [0.5, 0],
  [300, 1],
])('under a flow of %d it solves with %d factorizations', (speed, count) => {
  const { full } = setUp(
    block({}, { convection: [speed, 0, 0], boundaries: { hot: { value: 0 } }, source: 1 }),
  );
  const factor = vi.spyOn(Lu.prototype, 'factor');
  const [point, b] = [[2, 1], full.load.terms[0].vector];
  const start = { size: 0, vector: new Float64Array(full.size), share: 1e-3 };
  const x = full.solveAt(point, (solver) => solver.solveTransposed(b, start));
  expect(factor).toHaveBeenCalledTimes(count);
  const residual = b.slice();
  full.operator.terms.forEach(({ transposed }, q) =>
    multiply(transposed, x).forEach((entry, i) => (residual[i] -= full.theta(point)[q] * entry)),
  );
  expect(full.innerProduct.dualNorm(residual)).toBeLessThan(1e-3 * full.innerProduct.dualNorm(b));
});

test('trains a solid in time on a few factorizations', () => {
  const system = block(
    { time: { step: 0.05 }, training: { tolerance: 1e-2, samples: 60 } },
    { capacity: 1 },
  );
  const factor = vi.spyOn(Cholesky.prototype, 'factor');
  const { model } = train(system);
  expect(model.training.converged).toBe(true);
  expect(factor.mock.calls.length).toBeLessThanOrEqual(3);
});

test.each([
  { seed: 2, element: 'P1', core: 'triangle' },
  { seed: 3, element: 'P1', core: 'triangle', flow: true },
])('the pieces of a random shape bound its terms’ eigenvalues: %j', (options) => {
  const { operator, innerProduct } = setUp(randomProblem(options).system).full;
  const x = toDense(innerProduct.matrix);
  const proved = operator.terms.filter(({ pieces }) => pieces);
  expect(proved.length).toBeGreaterThan(3);
  for (const { matrix, lower, upper, norm } of proved.slice(0, 8)) {
    const values = eigenvalues(symmetricPart(toDense(matrix)), x);
    expect(lower).toBeLessThanOrEqual(values[0]);
    expect(upper).toBeGreaterThanOrEqual(values.at(-1));
    expect(norm).toBeLessThan(8 * Math.max(-values[0], values.at(-1)));
  }
});

test('refuses a factor that will not fit, with its size, before making it', () => {
  const system = block();
  const factor = vi.spyOn(Cholesky.prototype, 'factor');
  vi.spyOn(process, 'constrainedMemory').mockReturnValue(2 ** 30);
  vi.spyOn(process.memoryUsage, 'rss').mockReturnValue(2 ** 30 - 2 ** 20);
  expect(() => train(system)).toThrow(
    /factorizing [\d,]+ unknowns needs \d+ MiB of memory, and this machine has 1 MiB left/,
  );
  expect(factor).not.toHaveBeenCalled();
});

test('the pieces allow for entries that underflow', () => {
  const { operator, innerProduct } = setUp(
    build({
      box: { k: [1e218, 2e218], c: [1e-100, 2e-100] },
      geometry: {
        regions: {
          plate: { outline: [[0, 0], { to: [0.5, 0], boundary: 'held' }, [1, 0.2], [0.3, 1]] },
          wing: {
            outline: [
              [1, 0.2],
              [1.2, 1.1],
              [0.3, 1],
            ],
          },
        },
      },
      mesh: { size: 0.6 },
      physics: {
        type: 'diffusion',
        diffusion: 'c',
        regions: { wing: { diffusion: '1e-318 * k' } },
        source: 1,
        boundaries: { held: { value: 0 } },
      },
      outputs: { mean: { mean: 'u' } },
    }),
  ).full;
  const x = toDense(innerProduct.matrix);
  expect(operator.terms.map(({ pieces }) => Boolean(pieces))).toEqual([true, true]);
  for (const { matrix, lower, upper } of operator.terms) {
    const values = eigenvalues(toDense(matrix).div(upper), x);
    expect(lower / upper).toBeLessThanOrEqual(values[0]);
    expect(values.at(-1)).toBeLessThanOrEqual(1);
  }
});
