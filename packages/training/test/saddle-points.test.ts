import { evaluate } from '@ritz/expression';
import { unpackColumns } from '@ritz/linalg';
import { Evaluator } from '@ritz/online';
import { FullProblem, train, verify } from '@ritz/training';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { coefficientsAt } from '../src/full/operator.ts';
import { prepare } from '../src/prepare/prepare.ts';
import { SaddleSolver } from '../src/saddle/solver.ts';
import { expectTrue } from './audit.ts';
import * as oracle from './oracle.ts';
import { dense, dice, identity, range, scaledBy, system, trained } from './systems.ts';

const [V, P] = [28, 8];
const N = V + P;
const pressure = range(P).map((k) => V + k);
const { semidefinite, vector } = dice(4);
const onVelocity = (rows, n = N) => dense(n, (i, j) => (i < V && j < V ? rows[i][j] : 0));
const divergence = () => range(P).map(() => vector(V));
const coupling = (b, sign = 1, n = N) =>
  dense(n, (i, j) => (b[i - V]?.[j] ?? 0) * sign + (b[j - V]?.[i] ?? 0));
const [b0, b1, viscous] = [divergence(), divergence(), semidefinite(V, 3)];
const force = (n = N) => range(n).map((i) => (i < V ? Math.cos(i * i) : 0));
const probe = vector(N);
const flowTerms = (b, sign, n) => [
  [1, onVelocity(identity(V), n)],
  ['a', onVelocity(viscous, n)],
  [1, coupling(b[0], sign, n)],
  ['0.1 * b', coupling(b[1], sign, n)],
];
const stokes = ({ sign = 1, b = [b0, b1], ...changes } = {}) =>
  system({
    parameters: { a: [0.5, 2], b: [-1, 1] },
    operator: flowTerms(b, sign),
    load: [[1, force()]],
    outputs: { power: { linear: [[1, force()]] }, probe: { linear: [[1, probe]] } },
    pressure,
    innerProduct: identity(N),
    training: { tolerance: 1e-4, ...changes.settings },
    ...changes,
  });

describe('a saddle point', () => {
  it.each(['snapshot', 'each-term', 'query'])('has errors within its bounds: %s', (supremizers) => {
    const subject = trained(stokes({ settings: { supremizers } }));
    expect(subject.model).toMatchObject({ guarantee: 'rigorous', training: { converged: true } });
    expect(subject.model.outputs[0].compliance).toBe('1');
    expectTrue(subject, { points: 3 });
  });

  it('without a proof says why, and estimates β from below, and closely', () => {
    // This velocity block is indefinite.
    const operator = [...flowTerms([b0, b1], 1), [-1, dense(N, (i, j) => 9 * Number(i + j === 0))]];
    const { system: given, answers, model } = trained(stokes({ outputs: {}, operator }));
    expect(model).toMatchObject({ guarantee: 'estimate', stability: { method: 'interpolation' } });
    expect(model.training.warnings.join()).toMatch(/only estimates: the velocity block is not def/);
    for (const point of oracle.somePoints(given, 15)) {
      const spectrum = oracle.eigenvalues(oracle.matrixAt(given.operator, N, point), Matrix.eye(N));
      const { lower } = answers.errorBound({ parameters: oracle.named(given, point) }).stability;
      const share = lower / Math.min(...spectrum.map(Math.abs));
      expect(share).toBeLessThan(1);
      expect(share).toBeGreaterThan(0.5);
    }
  });

  it.each(['each-term', 'query'])('keeps the full inf-sup constant with %s', (supremizers) => {
    const {
      system: given,
      model,
      field,
    } = trained(stokes({ settings: { supremizers, maxSize: 3 } }));
    const whole = (column, j) => range(N).map((i) => column[i - field.starts[j]] ?? 0);
    const basis = new Matrix(field.basis.map(whole)).transpose();
    for (const point of oracle.somePoints(given, 4)) {
      const theta = [1, ...given.operator.map(({ coefficient }) => evaluate(coefficient, point))];
      const parts = model.state.trial ? unpackColumns(model.state.trial.columns) : [];
      const trial = range(parts.length / theta.length).map((j) =>
        range(basis.columns).map((i) =>
          theta.reduce((sum, weight, q) => sum + weight * (parts[j * theta.length + q][i] ?? 0), 0),
        ),
      );
      const space = trial.length ? basis.mmul(new Matrix(trial).transpose()) : basis;
      const k = oracle.matrixAt(given.operator, N, point);
      expect(infSup(k, space)).toBeGreaterThanOrEqual(infSup(k, Matrix.eye(N)) * (1 - 1e-9));
    }
  });

  it('takes the continuity equation with either sign, and finds its own inner product', () => {
    const subject = trained(stokes({ sign: -1, innerProduct: undefined }));
    expectTrue(subject, { points: 2, state: false });
    expect(verify({ ...subject, id: '' }, { count: 3, size: 2 }).withinBounds).toBe(true);
  });

  it('is refused if it is singular, unsymmetric, or its inner product mixes blocks', () => {
    const twice = (b) => b.with(1, b[0]);
    expect(() => train(stokes({ b: [twice(b0), twice(b1)] }))).toThrow(/singular at a = /);
    const tilted = [...flowTerms([b0, b1], 1), [1, dense(N, (i, j) => Number(i === 0 && j === 1))]];
    expect(() => train(stokes({ operator: tilted }))).toThrow(/not symmetric/);
    const mixed = dense(N, (i, j) => (i === j ? 1 : 0.01));
    expect(() => train(stokes({ innerProduct: mixed }))).toThrow(/couples velocity and pressure/);
  });
});

/** Of the coupling between a space's velocities and its pressures, in the Euclidean norm. */
function infSup(k, space) {
  const isPressure = (j) =>
    space
      .getColumn(j)
      .slice(V)
      .some((x) => Math.abs(x) > 1e-9);
  const [p, v] = [true, false].map((wanted) =>
    space.subMatrixColumn(range(space.columns).filter((j) => isPressure(j) === wanted)),
  );
  const b = p.transpose().mmul(k).mmul(v);
  const schur = b.mmul(solve(v.transpose().mmul(v), b.transpose()));
  return Math.sqrt(oracle.eigenvalues(schur, p.transpose().mmul(p))[0]);
}

describe('a pressure that is free by a constant', () => {
  const closed = [b0, b1].map((b) =>
    b.map((row) => row.map((x, j) => x - b.reduce((sum, other) => sum + other[j], 0) / P)),
  );

  it('gets a zero mean', () => {
    const { system: given, answers, field, model } = trained(stokes({ b: closed }));
    expect(model.training.converged).toBe(true);
    const point = [0.7, 0.3];
    const mean = new Matrix(dense(N, (i, j) => Number(i >= V && j >= V)));
    const k = oracle.matrixAt(given.operator, N, point).add(mean);
    const u = solve(k, Matrix.columnVector(force()));
    const query = { parameters: oracle.named(given, point) };
    const { values, normBound } = answers.field(query, field).fields.state;
    expect(Matrix.columnVector(values).sub(u).norm()).toBeLessThan(normBound);
    const { value, bound } = answers.solve(query).outputs.probe;
    expect(Math.abs(value - u.dot(Matrix.columnVector(probe)))).toBeLessThan(bound);
    expect(bound).toBeLessThan(1e-6);
  });

  it('is refused if the flux does not balance', () => {
    const load = [[1, force().with(V, 1)]];
    expect(() => train(stokes({ b: closed, load }))).toThrow(/flux does not balance.* at a = /);
  });
});

describe.each(['flow', 'scalar', 'boundary'])('control of a %s state', (state) => {
  const C = 5;
  const own = state === 'scalar' ? V : N;
  const n = state === 'boundary' ? N : own + C;
  const controls = range(C).map((k) => (state === 'boundary' ? 3 * k : own + k));
  const isControl = (i) => controls.includes(i);
  const forcing = dense(n, (i, j) => (i < V && j >= own ? Math.sin(i * j) : 0));
  const drift = dense(n, (i, j) => (i < V && j < V ? Math.sign(i - j) / V : 0));
  const terms = flowTerms([b0, b1], 1, n);
  const given = system({
    parameters: { a: [0.5, 2], b: [-1, 1] },
    operator: [
      ...(state === 'scalar' ? [...terms.slice(0, 2), ['b', drift]] : terms),
      [1, forcing],
    ],
    load: [[1, force(n)]],
    prescribed: { unknowns: [1], values: [['b', range(n).map((i) => Number(i === 1))]] },
    outputs: {
      cost: {
        quadratic: [
          [0.5, dense(n, (i, j) => Number(i === j && i < 12))],
          ['0.1 * a', dense(n, (i, j) => Number(i === j && isControl(i)))],
        ],
        linear: [[-1, range(n).map((i) => Number(i < 12))]],
        constant: 6,
      },
      effort: { linear: [[1, range(n).map((i) => Number(isControl(i)))]] },
    },
    pressure: state === 'scalar' ? undefined : pressure,
    control: { unknowns: controls, cost: 'cost' },
    innerProduct: dense(n, (i, j) => Number(i === j) + onVelocity(scaledBy(0.3, viscous), n)[i][j]),
    training: { tolerance: 1e-3 },
  });

  /** Eliminates the state, and minimises the quadratic that is left. */
  function optimum(point) {
    const a = oracle.matrixAt(given.operator, n, point);
    for (const i of [1, ...controls]) a.setRow(i, identity(n)[i]);
    const f = force(n).map((x, i) => (i === 1 ? point[1] : isControl(i) ? 0 : x));
    const [free, effect] = [Matrix.columnVector(f), Matrix.eye(n).subMatrixColumn(controls)].map(
      (b) => solve(a, b),
    );
    const [cost] = given.outputs;
    const h = oracle.matrixAt(cost.quadratic, n, point).mul(2);
    const slope = effect.transpose().mmul(h.mmul(free).add(oracle.vectorAt(cost.linear, n, point)));
    const y = free.sub(effect.mmul(solve(effect.transpose().mmul(h).mmul(effect), slope)));
    return given.outputs.map((output) => oracle.outputAt(given, output, point, () => y, []));
  }

  const subject = trained(given);

  it('has the least cost within its estimate, at every size', () => {
    const full = new FullProblem(given);
    for (const point of oracle.somePoints(given, 4)) {
      const truth = optimum(point);
      expect(full.solve(point).outputs.cost).toBeCloseTo(truth[0], 10);
      for (const size of [1, 2, undefined]) {
        const { outputs } = subject.answers.solve({ parameters: oracle.named(given, point), size });
        [outputs.cost, outputs.effort].forEach(({ value, bound }, k) => {
          expect(Math.abs(value - truth[k])).toBeLessThanOrEqual(bound);
          if (size === undefined) expect(bound).toBeLessThan(1e-3);
        });
      }
    }
  });

  it('has a symmetric reduced system, which reproduces its snapshot', () => {
    const { state: equation, operator } = subject.model;
    expect(equation.steps[0]).toBe(state === 'scalar' ? 5 : 13);
    const columns = unpackColumns(equation.operator.projection);
    const count = operator.coefficients.length;
    const term = (q) => new Matrix(range(equation.size).map((j) => [...columns[j * count + q]]));
    for (const q of range(count))
      expect(term(q).sub(term(q).transpose()).norm()).toBeLessThan(1e-12);
    const { state: reduced } = new Evaluator(subject.model);
    reduced.moveTo([1.25, 0], 1, 0);
    expect(reduced.solve().stateError[0]).toBeLessThan(1e-9);
  });

  if (state === 'scalar') return;
  it('is solved alike by iterating on the control', () => {
    const prepared = prepare(given);
    const theta = coefficientsAt(prepared.operator, [0.6, 0.9]);
    const b = Float64Array.from(vector(prepared.kept.length));
    const [iterated, direct] = [true, false].map((iterate) =>
      new SaddleSolver(prepared, prepared.blocks, iterate)
        .factor(prepared.operator, theta)
        .solve(b),
    );
    iterated.forEach((x, i) => expect(x).toBeCloseTo(direct[i], 9));
  });
});
