// Proved saddle points beside dense algebra.
import { fromUnit, ONE } from '@ritz/expression';
import { encodeModelFile } from '@ritz/model';
import { checkModelFile } from '@ritz/online';
import { Matrix, SingularValueDecomposition, CholeskyDecomposition, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { leastEigenpair, randomVector, wholeRange } from '../src/saddle/eigen-range.ts';
import { steady } from '../src/steady/reductor.ts';
import { audit } from './audit.ts';
import { box, build } from './flows.ts';
import * as oracle from './oracle.ts';
import { dense, dice, identity, range, sparse, system, trained } from './systems.ts';

describe('the range of eigenvalues', () => {
  const n = 400;
  const plain = { slack: 0, start: (random) => randomVector(n, random), solve: (s) => s.slice() };
  const spectra = {
    'an even spread': (i) => i / (n - 1),
    'one just beyond a cluster': (i) => (i === 7 ? 1.05 : Math.sin(i)),
    'one far below the rest': (i) => (i === 300 ? -1e-3 : 1 + (i % 2)),
    'a single value': () => 3,
    'tiny values': (i) => 1e-200 * Math.cos(i),
    'huge values': (i) => 1e200 * Math.cos(i),
  };

  it.each(Object.entries(spectra))('encloses %s', (_, entry) => {
    const values = range(n).map(entry);
    const form = (x) => x.map((own, i) => own * values[i]);
    const [least, largest] = [Math.min(...values), Math.max(...values)];
    for (const share of [2, 0.05]) {
      const { lower, upper } = wholeRange(plain, form, share);
      expect(lower).toBeLessThanOrEqual(least);
      expect(upper).toBeGreaterThanOrEqual(largest);
      expect(upper - largest).toBeLessThanOrEqual(share * Math.max(largest, -least));
    }
  });

  it('finds an eigenvalue that the start all but misses', () => {
    const start = (random) => randomVector(n, random).fill(2e-10, 0, 1);
    const form = (x) => x.map((own, i) => own * (i === 0 ? 0.5 : 1 + i / n));
    expect(leastEigenpair({ ...plain, start }, form, 0.08).lower).toBeLessThanOrEqual(0.5);
  });
});

const [V, P] = [14, 5];
const N = V + P;

/** Terms that mix the blocks, with coefficients that change sign. */
function randomFlow(seed, { stabilised, enclosed, badlyScaled, long, wide } = {}) {
  const { vector, semidefinite, scale } = dice(seed);
  const units = range(N).map((i) => (badlyScaled && (i < V || !enclosed) ? scale(3) : 1));
  const level = (rows) =>
    rows.map((row) =>
      row.map((x, j) => x - (enclosed ? rows.reduce((s, r) => s + r[j], 0) / P : 0)),
    );
  const divergence = () => level(range(P).map(() => vector(V)));
  const stabiliser = () => {
    const factor = new Matrix(level(range(P).map(() => vector(3))));
    return factor.mmul(factor.transpose()).to2DArray();
  };
  const term = ({ a, b, c }) =>
    dense(N, (i, j) => {
      const [low, high] = [Math.min(i, j), Math.max(i, j)];
      const entry =
        high < V ? a?.[low][high] : low < V ? b?.[high - V][low] : -c?.[low - V][high - V];
      return units[low] * units[high] * (entry || 0);
    });
  const force = () => {
    const sources = level(range(P).map(() => vector(1))).flat();
    return [...vector(V), ...sources].map((x, i) => x * units[i]);
  };
  const square = semidefinite(N);
  const [f, whole] = [force(), semidefinite(N)];
  const isCoupled = (i, j) => i < V === j < V;
  return system({
    parameters: { a: wide ? [1e-5, 1e5, 'log'] : [0.4, 2.5, 'log'], b: [-1, 1] },
    operator: [
      [1, term({ a: identity(V), b: divergence() })],
      ['a', term({ a: semidefinite(V, 3) })],
      ['0.2 * b', term({ a: semidefinite(V), b: divergence() })],
      ['0.1 * sin(a * b)', term({ b: divergence() })],
      ...(stabilised ? ['1 / a', '2 + b'].map((theta) => [theta, term({ c: stabiliser() })]) : []),
      ...range(long ? 12 : 0).map((k) => [
        `0.01 * exp(${k / 100} * b)`,
        term({ a: semidefinite(V), b: divergence() }),
      ]),
    ],
    load: [
      [1, f],
      ['b', force()],
    ],
    outputs: {
      work: { linear: [['a', f]] },
      mixed: {
        quadratic: [['cos(b)', dense(N, (i, j) => units[i] * whole[i][j] * units[j])]],
        linear: [[1, force()]],
      },
      gap: { quadratic: [[1, term({ a: identity(V) })]], target: [1.3, 0.2] },
    },
    pressure: range(P).map((k) => V + k),
    innerProduct: dense(N, (i, j) =>
      isCoupled(i, j) ? units[i] * units[j] * (square[i][j] + Number(i === j)) : 0,
    ),
    training: { tolerance: 1e-5 },
  });
}

const walls = { left: { inflow: '6*y*(1 - y)' }, right: 'no-stress', otherwise: 'no-slip' };

function shape(physics) {
  const document = box({
    a: [0.6, 1.8],
    more: [{ name: 'nu', min: 0.5, max: 2 }],
    size: physics.element ? 0.6 : 1.2,
    physics: { type: 'stokes', viscosity: 'nu', force: ['y^2', 'x^3'], ...physics },
    outputs: { loss: { quantity: 'dissipation' }, inlet: { mean: 'p', over: 'left' } },
    training: { samples: 20, tolerance: 1e-3, maxCells: 1 },
  });
  document.geometry.regions.wedge = {
    outline: [
      [0, 1],
      ['a', 1],
      [0.3, '1 + a / 2'],
    ],
  };
  return build(document);
}

/** Holds an enclosed flow's constant, so that dense solves and singular values leave it out. */
function withLevelHeld(given) {
  const { free, x } = oracle.innerProduct(given);
  const one = Matrix.columnVector(free.map((i) => Number(given.pressure.includes(i))));
  const image = x.mmul(one);
  const weights = range(given.unknowns).map((i) =>
    free.includes(i) ? image.get(free.indexOf(i), 0) : 0,
  );
  const matrix = sparse(
    dense(given.unknowns, (i, j) => (-100 * weights[i] * weights[j]) / one.dot(image)),
  );
  return { ...given, operator: [...given.operator, { coefficient: ONE, matrix }] };
}

const cases = [
  ['plain matrices', () => randomFlow(1)],
  [
    'stabilised, badly scaled matrices',
    () => randomFlow(2, { stabilised: true, badlyScaled: true }),
  ],
  ['merged terms', () => randomFlow(3, { long: true })],
  ['enclosed matrices', () => randomFlow(4, { enclosed: true, badlyScaled: true })],
  ['enclosed, stabilised matrices', () => randomFlow(5, { enclosed: true, stabilised: true })],
  ['a channel', () => shape({ boundaries: walls })],
  [
    'a channel with an uneven viscosity',
    () => shape({ boundaries: walls, viscosity: 'nu + x * y' }),
  ],
  [
    'an enclosed, stabilised shape',
    () => shape({ element: 'P1-P1', boundaries: { otherwise: 'no-slip' } }),
  ],
];

describe.each(cases)('the proof for %s', (name, make) => {
  const subject = trained(make());
  const given = /enclosed/.test(name) ? withLevelHeld(subject.system) : subject.system;
  const { model, answers, field } = subject;
  const { free, x } = oracle.innerProduct(given);
  const corners = range(4).map((k) =>
    given.parameters.map((side, i) => fromUnit(side, (k >> i) & 1)),
  );
  const points = [...corners, ...oracle.somePoints(given, 4).slice(2)];

  it('bounds the least singular value, at the corners and at random points', () => {
    expect(model).toMatchObject({ guarantee: 'rigorous', training: { converged: true } });
    expect(model.operator.merged !== undefined).toBe(name === 'merged terms');
    const factor = new CholeskyDecomposition(x).lowerTriangularMatrix;
    for (const point of points) {
      const k = oracle.matrixAt(given.operator, given.unknowns, point).selection(free, free);
      const whitened = solve(factor, solve(factor, k).transpose());
      const least = new SingularValueDecomposition(whitened).diagonal.at(-1);
      const { stability } = answers.errorBound({ parameters: oracle.named(given, point) });
      expect(stability.method).toBe('schur-complement');
      expect(stability.lower).toBeLessThan(least);
      expect(stability.lower).toBeGreaterThan(least / 50);
    }
  });

  it('bounds velocity and pressure apart at every size, and each meets the tolerance', () => {
    for (const point of points) {
      const u = oracle.solution(given, point)([]);
      const parameters = oracle.named(given, point);
      for (const size of range(answers.checkSize())) {
        const { fields } = answers.field({ parameters, size: size + 1 }, field);
        const e = Matrix.sub(u, Matrix.columnVector(fields.state.values));
        for (const operator of field.operators) {
          const [{ name }, error] = [operator, oracle.fieldError(operator, e.to1DArray())];
          expect(error, `${name} at ${point}`).toBeLessThanOrEqual(fields[name].normBound);
          if (size + 1 === answers.checkSize() && !given.prescribed)
            expect(fields[name].normBound).toBeLessThan(2e-5 * fields[name].norm);
        }
      }
    }
  });

  it('bounds the state, outputs, gradients and Hessians at every size', () => {
    expect(audit({ ...subject, system: given }, { points: 2 }).exceeded).toEqual([]);
  });
});

describe('a box that is too wide for a proof', () => {
  const given = randomFlow(6, { wide: true });

  it('is known before the first snapshot, and gives estimates if it is not cut', () => {
    const reduction = steady.start(given);
    expect(reduction.unproved).toMatch(/for a proof/);
    expect(reduction.facts).toMatchObject({ guarantee: 'estimate' });
  });
});

it('refuses a file whose proof does not fit its blocks', async () => {
  const { model, field } = trained(randomFlow(1));
  const read = (changes) => {
    const source = { document: {}, files: new Map() };
    const { bytes } = encodeModelFile({
      producer: '0',
      model: { ...model, ...changes },
      field,
      source,
    });
    return checkModelFile(bytes, 'flow');
  };
  expect((await read({})).summary.stability.method).toBe('schur-complement');
  const operator = { ...model.state.operator, others: [] };
  await expect(read({ state: { ...model.state, operator } })).rejects.toThrow(/damaged/);
  const stability = { ...model.stability, slack: new Float64Array() };
  await expect(read({ stability })).rejects.toThrow(/damaged/);
});
