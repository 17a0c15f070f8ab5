import { encodeModelFile } from '@ritz/model';
import { checkModelFile } from '@ritz/online';
import { answersOf, fieldToVtu } from '@ritz/operations';
import { buildSystem } from '@ritz/problem';
import { parseDocument } from '@ritz/problem/document';
import { train, verify } from '@ritz/training';
import { describe, expect, it } from 'vitest';
import { atNodes, box, build, solveFull, trainDocument } from './flows.ts';

const channel = (physics = {}, rest = {}) =>
  box({
    more: [{ name: 'nu', min: 0.5, max: 4 }],
    physics: {
      type: 'stokes',
      viscosity: 'nu',
      boundaries: { left: { inflow: '6*y*(1 - y)' }, right: 'no-stress', otherwise: 'no-slip' },
      ...physics,
    },
    ...rest,
  });
const stores = (parts) =>
  encodeModelFile({ producer: '0', ...parts, source: { document: {}, files: new Map() } });

describe('Poiseuille flow on Taylor-Hood elements', () => {
  const [a, nu] = [1.7, 3];
  const quantities = (along, axis) => ({
    speed: { quantity: 'mean-velocity', along },
    rate: { quantity: 'flow-rate', over: 'right' },
    drop: { quantity: 'pressure-drop', from: 'left', to: 'right' },
    shear: { quantity: 'wall-shear-stress', over: 'bottom', ...(axis && { along }) },
    spin: { quantity: 'vorticity', factor: 'y', ...(axis && { along: axis }) },
    swirl: { quantity: 'enstrophy' },
    loss: { quantity: 'dissipation' },
    gap: { misfit: 'H1', target: along.map((x) => `${x} * 6*y*(1 - y)`) },
  });
  const exact = (depth) => ({
    speed: 1,
    rate: depth,
    drop: 12 * nu * a,
    shear: 6 * nu * a * depth,
    spin: a * depth,
    swirl: 6 * a * depth,
    loss: 12 * nu * a * depth,
    gap: 0,
  });
  const expectExact = (outputs, values) => {
    for (const name in values) expect(outputs[name], name).toBeCloseTo(values[name], 9);
  };

  it.each([
    ['an inflow', { inflow: '6*y*(1 - y)' }],
    ['a pressure', { pressure: '12 * nu * a' }],
    ['a traction', { traction: ['12 * nu * a', 0] }],
  ])('is exact under %s', (_, left) => {
    const boundaries = { left, right: 'no-stress', otherwise: 'no-slip' };
    const document = channel({ boundaries }, { outputs: quantities([1, 0]) });
    expectExact(solveFull(document, [a, nu]), exact(1));
  });

  it('is exact in three dimensions, between planes of symmetry', () => {
    const { boundaries } = channel().physics;
    const document = channel(
      { boundaries: { ...boundaries, back: 'symmetry', front: 'symmetry' } },
      { depth: 0.5, size: 1, outputs: quantities([1, 0, 0], [0, 0, 1]) },
    );
    expectExact(solveFull(document, [a, nu]), exact(0.5));
  });

  it('is exact in two fluids that a force drives', () => {
    const document = channel(
      {
        force: [2, 0],
        regions: { upper: { viscosity: 1, force: [0, 0] } },
        boundaries: { bottom: 'no-slip', top: 'symmetry', otherwise: 'no-stress' },
      },
      { outputs: { work: { quantity: 'power' }, loss: { quantity: 'dissipation' } } },
    );
    const corners = [
      [0, 0.5],
      ['a', 1],
    ];
    document.geometry.regions.upper = { outline: { rectangle: corners } };
    // Below y = 1/2 the velocity is y (1 − y) / ν, and above it is uniform.
    expectExact(solveFull(document, [a, nu]), { work: a / (6 * nu), loss: a / (6 * nu) });
  });

  describe('reduced, in a closed domain', () => {
    const profile = { velocity: ['6*y*(1 - y)', 0] };
    const subject = trainDocument(
      channel(
        { boundaries: { left: profile, right: profile, otherwise: 'no-slip' } },
        { outputs: { inlet: { mean: 'p', over: 'left' } }, training: { samples: 30 } },
      ),
    );
    const query = { parameters: { a, nu } };

    it('gives velocity and pressure at every node, with their norms', () => {
      const answer = subject.answers.field(query, subject.field);
      expect(answer.guarantee).toBe('rigorous');
      for (const { at, value } of atNodes(answer, 'velocity')) {
        expect(Math.hypot(value[0] - 6 * at[1] * (1 - at[1]), value[1])).toBeLessThan(1e-9);
      }
      for (const { at, value } of atNodes(answer, 'pressure')) {
        expect(value[0]).toBeCloseTo(12 * nu * (a / 2 - at[0]), 8);
      }
      // Norms are taken at the box's centre, where the channel is 1.5 long.
      expect(answer.fields.velocity.norm).toBeCloseTo(Math.sqrt(12 * 1.5), 8);
      expect(answer.fields.pressure.norm).toBeCloseTo(12 * nu * a * Math.sqrt(1.5 / 12), 8);
      expect(answer.fields.state.location).toBeUndefined();
      const vtu = fieldToVtu(answer, query.parameters);
      expect(vtu.match(/<PointData>[^]*<\/PointData>/)[0].match(/Name=.*?(?= format)/g)).toEqual([
        'Name="velocity" NumberOfComponents="3"',
        'Name="velocity.bound"',
        'Name="pressure"',
        'Name="pressure.bound"',
      ]);
    });

    it('has the derivatives of the closed form', () => {
      const { value, gradient } = subject.answers.gradient(query).outputs.inlet;
      expect(value).toBeCloseTo(6 * nu * a, 8);
      expect(gradient.a.value).toBeCloseTo(6 * nu, 7);
      expect(gradient.nu.value).toBeCloseTo(6 * a, 7);
    });

    it('keeps its fields in a file, and refuses one whose maps do not fit', async () => {
      const file = await checkModelFile(stores(subject).bytes, 'flow');
      expect(subject.answers.field(query, await file.readField())).toEqual(
        subject.answers.field(query, subject.field),
      );
      const operators = subject.field.operators.map((own) => ({ ...own, offset: 1 }));
      const { bytes } = stores({ ...subject, field: { ...subject.field, operators } });
      await expect(checkModelFile(bytes, 'flow')).rejects.toThrow(/damaged/);
    });
  });
});

it('gives the pressure a zero mean on a closed shape whose pieces stretch unequally', () => {
  const document = box({
    physics: { type: 'stokes', force: [1, 0], boundaries: { otherwise: 'no-slip' } },
    outputs: { level: { value: 'p', at: [0, 0] } },
    training: { samples: 20 },
  });
  const corners = [
    [-1, 0],
    [0, 1],
  ];
  document.geometry.regions.fixed = { outline: { rectangle: corners } };
  const { answers, field } = trainDocument(document);
  const query = { parameters: { a: 2 } };
  expect(answers.solve(query).outputs.level.value).toBeCloseTo(-0.5, 9);
  for (const { at, value } of atNodes(answers.field(query, field), 'pressure')) {
    expect(value[0]).toBeCloseTo(at[0] - 0.5, 9);
  }
});

describe('a flow is refused', () => {
  const walls = (more) => ({ boundaries: { otherwise: 'no-slip', ...more } });
  it.each([
    [{ boundaries: { left: 'no-slip' } }, /boundary "(right|top|bottom)" has no condition/],
    [{ boundaries: { otherwise: 'no-stress', top: 'symmetry' } }, /holds the fluid along x/],
    [walls({ left: { inflow: 'y * (1 - y)' } }), /flux does not balance.* at a = /],
    [walls({ left: { velocity: [1, 0, 0] } }), /left.velocity: needs 2 entries/],
    [walls({ left: { inflow: 1, pressure: 1 } }), /left.pressure: does not go with "inflow"/],
    [walls({ left: {} }), /left: is empty/],
    [walls({ left: 'noslip' }), /must be "no-slip" or "symmetry" or "no-stress"/],
    [walls({ lefft: 'no-stress' }), /"lefft".*left/],
    [{ viscosity: 'nu - 1' }, /viscosity: must be positive/],
    [{ viscosity: 0, element: 'P1-P1' }, /viscosity: must be positive/],
  ])('with %j', (physics, message) => {
    expect(() => trainDocument(channel(physics))).toThrow(message);
  });

  it.each([
    [{ quantity: 'flow-rate' }, /flow-rate needs "over"/],
    [{ quantity: 'mean-velocity' }, /needs "along"/],
    [{ quantity: 'pressure-drop', from: 'left' }, /needs "from" and "to"/],
    [{ quantity: 'power', along: [1, 0] }, /along: does not go with power/],
    [{ misfit: 'L2', target: 1 }, /a velocity needs a list/],
    [{ integral: 'w_x' }, /w_x has no meaning in two dimensions/],
    [{ integral: 'p^2' }, /pressure's level is arbitrary/],
  ])('with the output %j', (s, message) => {
    expect(() => build(channel(walls(), { outputs: { s } }))).toThrow(message);
  });

  it('with a plane of symmetry that turns', () => {
    const document = channel(walls({ top: 'symmetry' }));
    document.geometry.regions.fluid.outline = [
      [0, 0],
      [1, 0],
      [1, 'a'],
      { to: [0, 1.5], boundary: 'top' },
    ];
    expect(() => build(document)).toThrow(/top: needs a boundary that stays at right angles/);
  });
});

describe("a user's own saddle point", () => {
  // k u₁ + p = 1, u₂ − p = 0 and u₁ − u₂ = 0, with the pressure between the two velocities.
  const market = (...lines) =>
    ['%%MatrixMarket matrix coordinate real symmetric', `3 3 ${lines.length}`, ...lines].join('\n');
  const texts = {
    'a.mtx': market('1 1 1'),
    'b.mtx': market('2 1 1', '3 2 -1', '3 3 1'),
    'f.txt': '1\n0\n0',
    'p.txt': '0\n1\n0',
    'u.txt': '1\n0\n1',
  };
  const given = (blocks) =>
    buildSystem({
      document: parseDocument({
        version: 1,
        name: 'own',
        parameters: [{ name: 'k', min: 1, max: 3 }],
        system: {
          operator: [
            { coefficient: 'k', matrix: 'a.mtx' },
            { coefficient: 1, matrix: 'b.mtx' },
          ],
          load: [{ coefficient: 1, vector: 'f.txt' }],
          blocks,
        },
        training: { samples: 20 },
      }),
      files: new Map(Object.entries(texts).map(([name, text]) => [name, Buffer.from(text)])),
    });

  it.each([
    { pressure: { first: 2, last: 2 } },
    { velocity: { mask: 'u.txt' }, pressure: { mask: 'p.txt' } },
  ])('has a field for each of the blocks %j', async (blocks) => {
    const system = given(blocks);
    const { model, field } = train(system);
    const { fields } = answersOf('', model).field({ parameters: { k: 3 } }, field);
    const quarter = expect.closeTo(0.25, 12);
    expect(fields.velocity.values).toEqual([quarter, quarter]);
    expect(fields.pressure.values).toEqual([quarter]);
    expect(Math.hypot(fields.velocity.norm, fields.pressure.norm)).toBeCloseTo(
      fields.state.norm,
      12,
    );
    expect(verify({ system, model, field, id: '' }, { count: 2 }).withinBounds).toBe(true);
    await checkModelFile(stores({ model, field }).bytes, 'own');
  });

  it.each([
    [{ pressure: { first: 2, last: 4 } }, /pressure: last is 4, but the system has 3/],
    [{ pressure: { first: 3, last: 2 } }, /swap them/],
    [{ pressure: { first: 1, last: 3 } }, /holds every unknown/],
    [{ velocity: { first: 1, last: 1 }, pressure: { mask: 'p.txt' } }, /unknown 3 is in neither/],
    [{ velocity: { first: 1, last: 3 }, pressure: { mask: 'p.txt' } }, /unknown 2 is in both/],
    [{ pressure: { first: 1, last: 1 } }, /list of pressures/],
    [undefined, /a saddle point.*"blocks"/],
  ])('is refused with the blocks %j', (blocks, message) => {
    expect(() => train(given(blocks))).toThrow(message);
  });
});
