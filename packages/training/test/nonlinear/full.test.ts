import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { survey, train } from '../../src/index.ts';
import { reductorOf } from '../../src/reductors.ts';
import { outputsAt } from '../physics/documents.ts';
import { bar, cube, kovasznay, radiatingBar } from './problems.ts';

const middle = { middle: { value: 'u', at: [0.5, 0] } };
const ends = (left, right) => ({ left: { value: left }, right: { value: right } });

describe('the full nonlinear problem', () => {
  test('gives the 927 K of NAFEMS T2, and the same heat at both ends', () => {
    const { tip, coldest, entering, leaving } = outputsAt(radiatingBar(), [0.1, 1000, 0.98]);
    expect(tip).toBeCloseTo(927, 1);
    expect(coldest).toBeCloseTo(tip, 8);
    expect(entering).toBeCloseTo((55.6 * 0.05 * (1000 - tip)) / 0.1, 6);
    expect(leaving).toBeCloseTo(entering, 6);
  });

  test('has a linear logarithm if the conductivity is 9000 / u', () => {
    const system = bar(
      { hot: [400, 900] },
      { conductivity: '9000 / u', boundaries: ends(300, 'hot') },
      middle,
    );
    expect(outputsAt(system, [800]).middle / Math.sqrt(300 * 800)).toBeCloseTo(1, 4);
  });

  test('finds its own start where no value is given', () => {
    const boundaries = { otherwise: { flux: '-5e-8 * u^4' } };
    const outputs = {
      fourth: { integral: '5e-8 * u^4', over: ['left', 'right', 'top', 'bottom'] },
    };
    const system = bar(
      { power: [1e3, 1e5] },
      { conductivity: '9e5 / u', source: 'power', boundaries },
      outputs,
    );
    expect(outputsAt(system, [4e3]).fourth).toBeCloseTo(1e3, 6);
  });

  test('is the cooler of two roots, at which a body that heats itself would stay', () => {
    // A uniform body balances at u = 0.718 and at 0.996, beside the start at 1.
    const boundaries = { otherwise: { transfer: 0.1 } };
    const source = '0.85 * a * exp(u / 0.85)';
    const system = bar({ a: [0.36, 0.366] }, { conductivity: 1e4, source, boundaries }, middle);
    let u = 0;
    for (let k = 0; k < 1000; k++) u = 0.85 * 0.363 * Math.exp(u / 0.85);
    expect(outputsAt(system, [0.363]).middle).toBeCloseTo(u, 4);
  });

  test('steps away from the ambient, where natural convection has no slope', () => {
    const boundaries = { otherwise: { transfer: 'abs(u)^0.25' } };
    const time = { time: { step: 1 } };
    const system = bar(
      { a: [1, 2] },
      { capacity: 1, conductivity: 1e4, source: 'a', boundaries },
      middle,
      time,
    );
    let u;
    reductorOf(system).runTruth(system)({ steps: [1], values: [2] }, (_, own) => (u = own.middle));
    expect(u + 10 * u ** 1.25).toBeCloseTo(2, 3);
  });

  test('warns of a mesh too coarse for convection', () => {
    const physics = { convection: [500, 0], source: '-u^3', boundaries: ends(0, 1) };
    expect(bar({ a: [1, 2] }, physics, middle).warnings).toEqual([
      expect.stringContaining('Péclet'),
    ]);
  });

  test('warns of radiation in degrees Celsius', () => {
    const warnings = (flux, mean, unit) =>
      bar({ a: [1, 2] }, { source: 'a', boundaries: { top: { flux } } }, { s: { mean, unit } })
        .warnings;
    expect(warnings('25^4 - u^4', 'u', '°C')).toEqual([
      expect.stringMatching(/top has u\^4, but outputs.s gives u in °C/),
    ]);
    expect(warnings('298^4 - u^4', 'u - 273', '°C')).toEqual([]);
    expect(warnings('298^4 - (u + 273)^4', 'u', '°C')).toEqual([]);
    expect(warnings('298^4 - u^4', 'u', 'K')).toEqual([]);
  });

  test('agrees with the linear one where u has no effect, on a round body that moves', () => {
    const solve = (source) =>
      outputsAt(
        bar(
          { a: [1, 2] },
          {
            ...{ axisymmetric: true, source, reaction: 'x', convection: [0.3, 'a'] },
            conductivity: [
              [2, 0.5],
              [0.5, 'a'],
            ],
            boundaries: {
              bottom: { value: 'a * x' },
              right: { transfer: 3, ambient: 'y', flux: 'n_x' },
            },
          },
          {
            mean: { mean: 'u * u_x', constant: 'a' },
            held: { quantity: 'heat-flow', over: 'bottom' },
            cooled: { quantity: 'heat-flow', over: 'right' },
          },
          { length: 'a' },
        ),
        [1.7],
      );
    const [linear, nonlinear] = [solve('1 + y'), solve('1 + y + 1e-30 * u')];
    for (const name in linear) expect(nonlinear[name] / linear[name], name).toBeCloseTo(1, 5);
  });

  test("is Kovasznay's flow", () => {
    const { middle, drop } = outputsAt(kovasznay(0.1), [40]);
    const rate = 20 - Math.sqrt(400 + 4 * Math.PI ** 2);
    expect(middle).toBeCloseTo(1 + Math.exp(rate / 2), 2);
    expect(drop).toBeCloseTo(Math.exp(2 * rate) - 1, 1);
  });

  test('stores heat in a solid as the linear one does, in a short step', () => {
    const step = (source) => {
      const physics = { type: 'diffusion', capacity: 1, reaction: 1, source };
      const system = cube(1, { a: [1, 2] }, physics, { peak: { max: 'u' } }, { time: { step: 1 } });
      let peak;
      reductorOf(system).runTruth(system)(
        { steps: [1e-4], times: [1e-4], values: [1] },
        (_, own) => (peak = own.peak),
      );
      return peak;
    };
    expect(step('x^3 + 1e-30 * u') / step('x^3')).toBeCloseTo(1, 9);
  });

  test("is Arnold, Beltrami and Childress's flow in space, whose pressure is all from inertia", () => {
    const shape = ['sin(z) + cos(y)', 'sin(x) + cos(z)', 'sin(y) + cos(x)'];
    const physics = {
      ...{ type: 'navier-stokes', density: 2, viscosity: 0.5 },
      force: shape.map((own) => `0.5 * a * (${own})`),
      boundaries: { otherwise: { velocity: shape.map((own) => `a * (${own})`) } },
    };
    const { middle, drop } = outputsAt(
      cube(3, { a: [1, 2] }, physics, {
        middle: { value: 'w', at: [0.4, 0.5, 0.6] },
        drop: { quantity: 'pressure-drop', from: 'left', to: 'right' },
      }),
      [1.5],
    );
    expect(middle).toBeCloseTo(1.5 * (Math.sin(0.5) + Math.cos(0.4)), 2);
    // The pressure is −ρ |u|² / 2.
    const [sin, cos] = [Math.sin(1), Math.cos(1)];
    expect(drop / (2 * 1.5 ** 2 * (sin ** 2 - (1 - cos) ** 2))).toBeCloseTo(1, 1);
  });

  test("gives the force of Poiseuille's flow on a wall beside the inlet", () => {
    const boundaries = {
      left: { inflow: 'a * y * (0.25 - y)' },
      right: 'no-stress',
      otherwise: 'no-slip',
    };
    const force = (along) => ({ quantity: 'force', over: 'bottom', along });
    const physics = { type: 'navier-stokes', viscosity: 0.1, boundaries };
    const { drag, lift } = outputsAt(
      bar({ a: [1, 9] }, physics, { drag: force([1, 0]), lift: force([0, 1]) }),
      [8],
    );
    expect(drag).toBeCloseTo(0.1 * 8 * 0.25, 9);
    expect(lift).toBeCloseTo(-0.1 * 8, 9);
  });
});

describe('a nonlinear problem is refused', () => {
  test('at the point where its conductivity turns negative', () => {
    const system = bar(
      { hot: [1, 12] },
      { conductivity: '10 - u', boundaries: ends(0, 'hot') },
      middle,
    );
    expect(() => train(system)).toThrow(
      /at hot = 12: .*physics.conductivity turns negative or zero at \(/,
    );
  });

  test("at the point where Bratu's problem has no steady state", () => {
    const system = bar(
      { heat: [1, 4] },
      { source: 'heat * exp(u)', boundaries: ends(0, 0) },
      middle,
    );
    expect(() => train(system)).toThrow(
      /no steady state was found at heat = 4: Newton's method does not converge/,
    );
  });

  const heated =
    (boundaries, outputs = middle) =>
    () =>
      survey(bar({ a: [1, 2] }, { source: '-u^3', boundaries }, outputs));
  const closed = (left, outputs) => () =>
    survey(
      bar(
        { a: [1, 2] },
        { type: 'navier-stokes', boundaries: { left, otherwise: 'no-slip' } },
        outputs,
      ),
    );
  test.each([
    [heated({ left: { value: 'u' } }), /boundaries.left.value: .*"u"/],
    [heated({ left: { flux: 'z' } }), /z has no meaning in two dimensions/],
    [
      heated(ends(0, 1), { s: { misfit: 'L2', target: 1 } }),
      /misfit: is not for a nonlinear problem/,
    ],
    [heated(ends(0, 1), { s: { max: 'u_x' } }), /cannot use u_x/],
    [heated(ends(0, 1), { s: { quantity: 'heat-flow', over: 'bar' } }), /must be outer boundaries/],
    [
      heated(ends(0, 1), { s: { quantity: 'heat-flow', over: 'left', factor: 'a' } }),
      /must be a number/,
    ],
    [closed({ velocity: [0, 1] }, { s: { mean: 'p' } }), /level is arbitrary/],
    [
      () =>
        survey(
          bar(
            { a: [1, 2] },
            { conductivity: '1 + u^2', boundaries: { left: { flux: 'a' }, right: { flux: '-a' } } },
            middle,
          ),
        ),
      /is not the only one|no steady state/,
    ],
    [
      () =>
        survey(
          kovasznay(0.5, {
            physics: { type: 'navier-stokes', density: -1, boundaries: { otherwise: 'no-slip' } },
          }),
        ),
      /density turns negative/,
    ],
    [() => radiatingBar({ training: { maxCells: 4 } }), /training.maxCells: .* one cell/],
    [() => radiatingBar({ training: { norm: 'energy' } }), /training.norm: has no effect/],
    [closed({ inflow: 1 }, middle), /what enters differs from what leaves/],
  ])('by name (%#)', (attempt, message) => expect(attempt).toThrow(message));

  const seamed = (physics) =>
    bar({ a: [1, 2] }, physics, middle, {
      geometry: parse(`regions:
        one: { outline: { rectangle: [[0, 0], [0.5, 0.25]], boundary: { left: left, right: seam } } }
        two: { outline: { rectangle: [[0.5, 0], [1, 0.25]] } }`),
    });
  const heat = (seam) => ({ conductivity: '1 + u^2', boundaries: { left: { value: 0 }, seam } });
  const flow = (seam) => ({
    type: 'navier-stokes',
    boundaries: { left: 'no-stress', seam, otherwise: 'no-slip' },
  });
  test('if it uses the normal of a boundary between cells', () => {
    seamed(heat({ flux: 'a * (x - u)' }));
    for (const physics of [heat({ flux: 'n_x' }), flow({ pressure: 'a' }), flow({ inflow: 'a' })])
      expect(() => seamed(physics)).toThrow(/seam.*n_[xy] has two values/);
  });
});
