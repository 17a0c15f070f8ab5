// Systems as finite element codes really leave them.
import { modelSize } from '@ritz/online';
import { train, verify } from '@ritz/training';
import { describe, expect, it } from 'vitest';
import { expectTrue } from './audit.ts';
import { dense, identity, range, scaledBy, springs, system, trained } from './systems.ts';

const N = 12;
const ones = range(N).map(() => 1);
const unit = (k, n = N) => range(n).map((i) => Number(i === k));
const [left, right] = [springs(N, 0, 6), springs(N, 6)];
const outputs = {
  sum: { linear: [[1, ones]] },
  probe: { linear: [[1, unit(3)]] },
  energy: { quadratic: [['k', right]] },
};
const rod = (changes) =>
  system({
    parameters: { k: [0.1, 10, 'log'] },
    operator: [
      [1, left],
      ['k', right],
    ],
    load: [[1, ones]],
    outputs,
    ...changes,
  });
const refusal = (changes) => expect(() => train(rod(changes)));

describe('Dirichlet conditions left in the matrices', () => {
  const isEnd = (i) => i === 0 || i === N - 1;
  const inside = (rows) => dense(N, (i, j) => (isEnd(i) ? 0 : rows[i][j]));
  const ends = dense(N, (i, j) => Number(i === j && isEnd(i)));
  const source = ones.map((_, i) => Number(!isEnd(i)));
  const withValue = (scale) => [
    [1, source],
    ['sin(k)', unit(N - 1).map((x) => scale * x)],
  ];
  const ways = {
    'identity rows, columns uncleared': {
      operator: [
        [1, ends],
        [1, inside(left)],
        ['k', inside(right)],
      ],
      load: withValue(1),
    },
    'identity rows in every term': {
      operator: [left, right].map((rows, q) => [
        q ? 'k' : 1,
        dense(N, (i, j) => inside(rows)[i][j] + ends[i][j]),
      ]),
      load: [
        [1, source],
        ['sin(k) * (1 + k)', unit(N - 1)],
      ],
    },
    'a penalty of 1e30': {
      operator: [
        [1, scaledBy(1e30, ends)],
        [1, left],
        ['k', right],
      ],
      load: withValue(1e30),
    },
    'a penalty inside the stiffness': {
      operator: [
        [1, dense(N, (i, j) => (i === j && isEnd(i) ? 1e30 : left[i][j]))],
        ['k', right],
      ],
      load: withValue(1e30),
    },
    'values stated outright': {
      load: [[1, source]],
      prescribed: { unknowns: [0, N - 1], values: [['sin(k)', unit(N - 1)]] },
    },
  };

  it.each(Object.keys(ways))('%s', (way) => {
    const subject = trained(rod(ways[way]));
    const { model, field, answers } = subject;
    expect(model.symmetric).toBe(true);
    expect(model.training.converged).toBe(true);
    expectTrue(subject, { state: way === 'values stated outright' });
    const { values } = answers.field({ parameters: { k: 2 } }, field).fields.state;
    expect(values[0]).toBeCloseTo(0, 14);
    expect(values[N - 1]).toBeCloseTo(Math.sin(2), 14);
    for (const size of [1, undefined])
      expect(verify({ ...subject, id: '' }, { count: 5, size }).withinBounds).toBe(true);
  });

  it('takes a penalty with an inner product that lacks it', () => {
    const subject = trained(rod({ ...ways['a penalty of 1e30'], innerProduct: springs(N) }));
    expectTrue(subject, { state: false });
  });
});

describe('the operator', () => {
  it('is called negative definite if it is', () => {
    const operator = [
      [-1, left],
      ['-k', right],
    ];
    refusal({ operator }).toThrow(/negative definite.*sign convention/);
    refusal({ operator, innerProduct: identity(N) }).toThrow(/negative definite/);
  });

  it('is not symmetric if it is off by 1e-5', () => {
    const tilted = dense(N, (i, j) => right[i][j] * (i < j ? 1 + 1e-5 : 1));
    const subject = trained(
      rod({
        operator: [
          [1, left],
          ['k', tilted],
        ],
      }),
    );
    expect(subject.model.symmetric).toBe(false);
    expect(subject.model.outputs[0].compliance).toBeUndefined();
    expectTrue(subject);
  });

  it('is symmetric if it is off by round-off', () => {
    const tilted = dense(N, (i, j) => right[i][j] * (i < j ? 1 + 2e-15 : 1));
    const subject = trained(
      rod({
        operator: [
          [1, left],
          ['k', tilted],
        ],
      }),
    );
    expect(subject.model.outputs[0].compliance).toBe('1');
    expectTrue(subject);
  });

  it.each([
    ['a coefficient that changes sign', '0.9 * sin(k)', right, 'scm'],
    ['a coefficient that reaches zero', 'k - 0.1', right, 'min-theta'],
    ['a singular term', 'k', dense(N, (i, j) => Number(i === 4 && j === 4)), 'min-theta'],
    ['a negative term with a negative coefficient', '-k', scaledBy(-1, right), 'min-theta'],
    ['a term that is zero', 'k', scaledBy(0, right), 'min-theta'],
  ])('may have %s', (_, coefficient, rows, method) => {
    const subject = trained(
      rod({
        operator: [
          [1, springs(N)],
          [coefficient, rows],
        ],
      }),
    );
    expect(subject.model.stability.method).toBe(method);
    expectTrue(subject);
  });

  it('may have a term equal to the inner product', () => {
    const operator = [
      ['k', springs(N)],
      [1, identity(N)],
    ];
    expectTrue(trained(rod({ operator, innerProduct: springs(N) })));
  });

  it('is refused where it loses coercivity, by the point', () => {
    refusal({
      operator: [
        [1, springs(N)],
        ['-k / 9', right],
      ],
    }).toThrow(/not coercive at k = 10:/);
  });

  it('is refused if it loses coercivity only between the samples', () => {
    const dip = '-1.2 * exp(-1e6 * (k - 3.21)^2)';
    refusal({
      operator: [
        [1, springs(N)],
        [dip, right],
      ],
    }).toThrow(/not coercive at k = 3\.2/);
  });

  it('is refused if nothing fixes the solution', () => {
    refusal({ operator: [['k', springs(N, 1, N)]] }).toThrow(/not coercive.*boundary condition/);
  });

  it('is refused with an empty row, by its number', () => {
    refusal({ operator: [['k', left]] }).toThrow(/row 7 is zero/);
  });

  it('is refused with an inner product that is not definite', () => {
    refusal({ innerProduct: left }).toThrow(/innerProduct is not positive definite/);
  });
});

describe('the solution set', () => {
  it.each([1, 2])('may have %i unknowns', (n) => {
    const subject = trained(
      system({
        parameters: { k: [1, 2] },
        operator: [
          [1, springs(n)],
          ['k', dense(n, (i, j) => Number(i + j === 0))],
        ],
        load: [
          [1, unit(0, n)],
          ['k', unit(n - 1, n)],
        ],
        outputs: { last: { linear: [[1, unit(n - 1, n)]] } },
      }),
    );
    expect(subject.model.state.size).toBe(n);
    expectTrue(subject);
  });

  it('may have dimension one', () => {
    const subject = trained(rod({ operator: [['k', springs(N)]] }));
    expect(modelSize(subject.model)).toBe(1);
    expect(subject.model.training.converged).toBe(true);
    expectTrue(subject);
  });

  it.each(['k - 1', 'k - 0.1', 'log(k)'])('may hold zero, for the load %s', (coefficient) => {
    const subject = trained(rod({ load: [[coefficient, ones]] }));
    expect(subject.model.training.converged).toBe(true);
    expectTrue(subject);
  });

  it('may hold zero where two loads cancel', () => {
    const subject = trained(
      rod({
        load: [
          ['k', ones],
          [-1, ones],
        ],
      }),
    );
    expect(subject.model.training.converged).toBe(true);
    expectTrue(subject);
  });

  it('may be zero alone', () => {
    const subject = trained(rod({ load: [[1, ones.map(() => 0)]] }));
    expect(subject.model.training).toMatchObject({
      converged: true,
      warnings: [expect.stringMatching(/load is zero/)],
    });
    expect(subject.answers.solve({ parameters: { k: 1 } }).outputs.sum.value).toBe(0);
    expectTrue(subject);
  });

  it.each([1e-140, 1e140])('may be of the size %d', (size) => {
    const subject = trained(rod({ load: [[size, ones]] }));
    expect(subject.model.training.converged).toBe(true);
    expectTrue(subject);
  });
});

describe('underflow', () => {
  it.each([
    ['the compliance', 1, 1, [368, 388]],
    ['a load on a soft operator', 1, 1e-100, [737, 760]],
    ['a factor of the load', 1e200, 1, [736, 776]],
  ])('of %s is within the bounds', (_, force, stiffness, times) => {
    const { answers } = trained(
      rod({
        parameters: { t: [0, times[1]] },
        operator: [[stiffness, springs(N)]],
        load: [[`${force} * exp(-t)`, ones]],
        outputs: { sum: outputs.sum, probe: outputs.probe },
      }),
    );
    for (const t of times) {
      // u_i = size · i (N + 1 − i) / 2, counting from 1.
      const size = (force / stiffness) * Math.exp(-t / 2) * Math.exp(-t / 2);
      const reply = answers.gradient({ parameters: { t }, hessian: true }).outputs;
      for (const [name, truth] of Object.entries({ sum: 182 * size, probe: 18 * size })) {
        const { lower, upper, gradient, hessian } = reply[name];
        expect(lower).toBeLessThanOrEqual(truth);
        expect(upper).toBeGreaterThanOrEqual(truth);
        expect(Math.abs(gradient.t.value + truth)).toBeLessThanOrEqual(gradient.t.bound);
        expect(Math.abs(hessian.t.t.value - truth)).toBeLessThanOrEqual(hessian.t.t.bound);
      }
      const { norm, bound } = answers.errorBound({ parameters: { t } }).state;
      expect(Math.abs(norm - Math.sqrt(182 * stiffness) * size)).toBeLessThanOrEqual(bound);
    }
  });
});

describe('the parameters', () => {
  it('keep their declared order', () => {
    const parameters = { b: [1, 2], a: [10, 20] };
    const { answers } = trained(
      rod({
        parameters,
        operator: [
          ['b', left],
          ['a', right],
        ],
        outputs: { c: { constant: 'a - b' } },
      }),
    );
    const { value, gradient } = answers.gradient({ parameters: { a: 12, b: 2 } }).outputs.c;
    expect([value, gradient.a.value, gradient.b.value]).toEqual([10, 1, -1]);
    expect(Object.keys(gradient)).toEqual(['b', 'a']);
  });

  it.each([[{ k: [2, 2] }], [{ k: [0.1, 10], idle: [3, 3] }]])(
    'may have min = max: %j',
    (parameters) => {
      expectTrue(trained(rod({ parameters })));
    },
  );
});
