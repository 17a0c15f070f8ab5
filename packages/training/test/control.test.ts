import { verify } from '@ritz/training';
import { describe, expect, it } from 'vitest';
import { atNodes, box, build, solveFull, trainDocument } from './flows.ts';

const { PI, sin, sinh } = Math;

/** A problem on the unit square, unless `a` says otherwise, whose penalty is the parameter alpha. */
const controlled = ({ control, cost, outputs = {}, physics, ...rest }) =>
  box({
    a: [1, 1],
    more: [{ name: 'alpha', min: 1e-3, max: 1, scale: 'log' }],
    size: 0.2,
    physics: { ...physics, control: { penalty: 'alpha', cost: 'cost', ...control } },
    outputs: { cost, ...outputs },
    training: { tolerance: 1e-4, samples: 50, maxSize: 20 },
    ...rest,
  });
const heated = (changes = {}) =>
  controlled({
    physics: { type: 'diffusion', boundaries: { otherwise: { value: 0 } } },
    control: { type: 'distributed' },
    cost: { misfit: 'L2', target: 'sin(pi * x) * sin(pi * y)' },
    ...changes,
  });
const pipe = {
  type: 'stokes',
  boundaries: { left: 'no-stress', right: 'no-stress', otherwise: 'no-slip' },
};

/** The least of ½ m (c − 1)² + ½ k c², and its c. */
const balance = (m, k) => ({ cost: (m * k) / (2 * (m + k)), share: m / (m + k) });

function expectField(answer, name, exact, tolerance) {
  const gaps = atNodes(answer, name).flatMap(({ at, value }) =>
    [exact(...at)].flat().map((own, i) => Math.abs(own - value[i])),
  );
  expect(Math.max(...gaps), name).toBeLessThan(tolerance);
}

function optimum(document, parameters) {
  const subject = trainDocument(document);
  expect(subject.model.training.converged).toBe(true);
  for (const size of [1, undefined]) {
    expect(verify(subject, { count: 3, size }).withinBounds).toBe(true);
  }
  const { outputs } = subject.answers.solve({ parameters });
  return { ...subject.answers.field({ parameters }, subject.field), outputs, subject };
}

describe('control of diffusion', () => {
  const alpha = 0.004;

  it('finds the source that tracks an eigenfunction', () => {
    const answer = optimum(heated({ outputs: { total: { integral: 'control' } } }), {
      a: 1,
      alpha,
    });
    const lambda = 2 * PI ** 2;
    const { cost, share } = balance(1 / 4, (alpha * lambda ** 2) / 4);
    const mode = (by) => (x, y) => by * share * sin(PI * x) * sin(PI * y);
    expect(answer.outputs.cost.value / cost).toBeCloseTo(1, 2);
    expect(answer.outputs.total.value / ((4 * lambda * share) / PI ** 2)).toBeCloseTo(1, 2);
    expectField(answer, 'state', mode(1), 2e-3);
    expectField(answer, 'control', mode(lambda), 4e-2);
    expectField(answer, 'adjoint', mode(alpha * lambda), 2e-4);
    expect(answer.fields.control.norm / ((lambda * share) / 2)).toBeCloseTo(1, 2);
  });

  it('finds the flux that tracks a slope, on a shape that moves, with its derivatives', () => {
    const document = heated({
      a: [1, 2],
      size: 0.5,
      physics: { type: 'diffusion', boundaries: { left: { value: 0 } } },
      control: { type: 'neumann', over: 'right' },
      cost: { misfit: 'L2', target: 'x' },
    });
    const parameters = { a: 1.2, alpha: 0.3 };
    const answer = optimum(document, parameters);
    const { cost, share } = balance(1.2 ** 3 / 3, 0.3);
    // The mesh holds the exact state but not the cubic adjoint, so its optimum is a little lower.
    const [full, finer] = [false, true].map(
      (refine) => solveFull(document, [1.2, 0.3], { refine }).cost,
    );
    expect(full).toBeLessThan(finer);
    expect(Math.abs(cost - finer)).toBeLessThan((cost - full) / 16);
    expect(finer).toBeCloseTo(cost, 9);
    expect(Math.abs(answer.outputs.cost.value - full)).toBeLessThan(answer.outputs.cost.bound);
    expectField(answer, 'control', (x) => (x > 1.2 - 1e-9 ? share : 0), 5e-4);
    const { gradient } = answer.subject.answers.gradient({ parameters }).outputs.cost;
    expect(gradient.alpha.value).toBeCloseTo(share ** 2 / 2, 7);
  });

  it('finds the boundary value that tracks a harmonic function', () => {
    const document = heated({
      control: { type: 'dirichlet', over: 'top' },
      cost: { misfit: 'L2', target: 'sin(pi * x) * sinh(pi * y) / sinh(pi)' },
    });
    const answer = optimum(document, { a: 1, alpha });
    const m = (sinh(2 * PI) / (4 * PI) - 0.5) / (2 * sinh(PI) ** 2);
    const { cost, share } = balance(m, (alpha * PI ** 2) / 2);
    expect(answer.outputs.cost.value / cost).toBeCloseTo(1, 2);
    expectField(answer, 'control', (x, y) => (y > 1 - 1e-9 ? share * sin(PI * x) : 0), 3e-3);
    expect(answer.fields.control.norm / ((share * PI) / Math.SQRT2)).toBeCloseTo(1, 2);
  });

  it('needs the same basis in other units, and with convection stays within its estimates', () => {
    const sizes = [1, 2 ** -20].map((k) => {
      const document = heated({
        size: 0.4,
        physics: { ...heated().physics, diffusion: k, convection: [5 * k, 0] },
        control: { type: 'distributed', penalty: `alpha / ${k}^2` },
      });
      return optimum(document, { a: 1, alpha }).subject.model.training.history;
    });
    expect(sizes[1].length).toBe(sizes[0].length);
    expect(sizes[1][0].bound / sizes[0][0].bound).toBeCloseTo(1, 5);
  });
});

describe('control of a flow', () => {
  const alpha = 0.01;
  const cost = { misfit: 'L2', target: ['sin(pi * y)', 0] };

  it('finds the force that tracks an eigenfunction', () => {
    const document = controlled({
      physics: pipe,
      control: { type: 'distributed' },
      cost,
      size: 0.3,
    });
    const answer = optimum(document, { a: 1, alpha });
    const least = balance(1 / 2, (alpha * PI ** 4) / 2);
    const mode = (by) => (_, y) => [by * least.share * sin(PI * y), 0];
    expect(answer.outputs.cost.value / least.cost).toBeCloseTo(1, 2);
    expectField(answer, 'velocity', mode(1), 5e-3);
    expectField(answer, 'control', mode(PI ** 2), 5e-2);
    expectField(answer, 'adjointVelocity', mode(alpha * PI ** 2), 5e-4);
    expect(Object.keys(answer.fields).sort().join()).toBe(
      'adjoint,adjointPressure,adjointVelocity,control,pressure,state,velocity',
    );
  });

  it('does no worse with a traction than with a normal one, or with that than a pressure', () => {
    const target = { misfit: 'L2', target: ['y * (1 - y) / 2', 0] };
    const [any, normal] = ['any', 'normal'].map((direction) => {
      const control = { type: 'neumann', over: 'left', direction };
      return solveFull(controlled({ physics: pipe, control, cost: target }), [1, alpha]).cost;
    });
    // A uniform pressure c drives the flow c y (1 − y) / 2.
    const uniform = balance(1 / 120, alpha).cost;
    expect(any).toBeLessThan(normal);
    expect(normal).toBeLessThan(uniform);
    expect(any).toBeGreaterThan(0.8 * uniform);
  });

  it.each(['any', 'normal'])('lets nothing into a closed domain, along %s', (direction) => {
    const document = controlled({
      a: [1, 1.2],
      size: 0.35,
      physics: { type: 'stokes', boundaries: { otherwise: 'no-slip' } },
      control: { type: 'dirichlet', over: 'top', direction },
      cost: { misfit: 'L2', target: [0, 'x * y'] },
      outputs: { leak: { quantity: 'flow-rate', over: 'top' } },
    });
    const { outputs, fields } = optimum(document, { a: 1.1, alpha });
    expect(fields.control.norm).toBeGreaterThan(0.1);
    expect(outputs.leak.value).toBeCloseTo(0, 7);
  });
});

describe('a control is refused', () => {
  it.each([
    [{ penalty: 0 }, /penalty: must be positive/],
    [{ penalty: 'alpha - 0.5' }, /penalty: must be positive.* alpha = 0.001/],
    [{ cost: 'costs' }, /control.cost: .*"costs"/],
    [{ type: 'neumann' }, /needs "over"/],
    [{ type: 'neumann', over: 'fluid' }, /a neumann control needs boundaries/],
    [{ over: 'top' }, /a distributed control needs regions/],
    [{ type: 'neumann', over: 'left' }, /the solution is given there/],
    [{ type: 'dirichlet', over: 'left' }, /"left" has a condition/],
    [{ type: 'dirichlet', over: 'lid' }, /control.over: .*"lid"/],
    [{ direction: 'normal' }, /direction: is for a flow/],
  ])('with %j', (control, message) => {
    const physics = { type: 'diffusion', boundaries: { left: { value: 0 } } };
    const document = heated({ physics, control: { type: 'distributed', ...control }, size: 1 });
    expect(() => build(document)).toThrow(message);
  });

  it.each([
    [{ integral: 'u^2 - 3 * x * u^2' }, /outputs.cost: the cost is not convex/],
    [{ integral: 'u^2 - control^2' }, /outputs.cost: the cost is not convex/],
    [{ misfit: 'L2', target: { a: 1, alpha: 1 } }, /its target is a parameter point/],
  ])('with the cost %j', (cost, message) => {
    expect(() => build(heated({ cost, size: 0.5 }))).toThrow(message);
  });
});
