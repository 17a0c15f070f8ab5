// Frequencies as users ask for them: from matrices and from a shape, and what is refused.
import { encodeModelFile } from '@ritz/model';
import { checkModelFile } from '@ritz/online';
import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { verify } from '../../src/verify.ts';
import { build, trained } from '../physics/documents.ts';
import { dense, identity, range, springs } from '../systems.ts';
import { marketText } from '../time/rod.ts';

const N = 10;
const MATRICES = {
  chain: springs(N),
  free: springs(N, 1, N),
  unit: identity(N),
  drift: dense(N, (i, j) => (Math.abs(i - j) === 1 ? 0.1 * (j - i) : 0)),
  tip: dense(N, (i, j) => Number(i === j && i === N - 1)),
  wavy: dense(N, (i, j) => (i === j ? Math.cos(i) : 0)),
  // The first unknown is a support, as a finite element code leaves it.
  held: springs(N).map((row, i) => (i > 0 ? row : row.map((_, j) => Number(j === 0)))),
  penalised: springs(N).with(0, springs(N)[0].with(0, 1e30)),
  huge: identity(N).with(0, identity(N)[0].with(0, 1e30)),
};
const files = Object.fromEntries([
  ...Object.entries(MATRICES).map(([name, a]) => [name, Buffer.from(marketText(new Matrix(a)))]),
  ['ones', Buffer.from(range(N).fill(1).join('\n'))],
]);
const term = (matrix, coefficient = 1) => ({ coefficient, matrix });
const ones = [{ coefficient: 1, vector: 'ones' }];
const ofChain = (n, k) => Math.sin((k * Math.PI) / (2 * n + 2)) / Math.PI;

function modelOf(system = {}, more = {}) {
  const keys = {
    system: { operator: [term('chain', 'a')], mass: [term('unit')], ...system },
    outputs: { first: { frequency: 1, unit: 'Hz' } },
    training: { samples: 5 },
    ...more,
  };
  return trained(build(JSON.parse(JSON.stringify(keys)), { files }));
}

describe('users’ matrices', () => {
  test('need no load', () => {
    const { answers, model, field } = modelOf();
    expect(Object.keys(answers.field({ parameters: { a: 1 } }, field).fields)).toEqual(['mode1']);
    expect(model.training).toMatchObject({ converged: true, warnings: [] });
    const answer = answers.solve({ parameters: { a: 1 }, tolerance: 1e-6 });
    expect(answer).toMatchObject({ size: 1, toleranceMet: true });
    expect(answer.outputs.first.value).toBeCloseTo(ofChain(N, 1), 8);
  });

  test('give static outputs and frequencies in the document’s order, and verify', async () => {
    const outputs = {
      third: { frequency: 3 },
      sum: { linear: ones },
      period: { expression: '1 / third' },
    };
    const given = modelOf({ load: ones }, { outputs });
    const answer = given.answers.solve({ parameters: { a: 1 } }).outputs;
    expect(Object.keys(answer)).toEqual(['third', 'sum', 'period']);
    expect(answer.sum.value).toBeCloseTo((N * (N + 1) * (N + 2)) / 12, 8);
    expect(answer.period.value).toBeCloseTo(1 / ofChain(N, 3), 6);
    const { withinBounds, points } = verify(given, { points: [{ a: 1 }] });
    expect(withinBounds).toBe(true);
    expect(points[0].outputs.third.full).toBeCloseTo(ofChain(N, 3), 13);

    const { fields } = given.answers.field({ parameters: { a: 1 } }, given.field);
    expect(Object.keys(fields)).toEqual(['state', 'mode1', 'mode2', 'mode3']);
    expect(() =>
      given.answers.field({ parameters: { a: 1 }, fields: ['mode4'] }, given.field),
    ).toThrow(/no mode4, since its modes end at mode3/);

    const source = { document: {}, files: new Map() };
    const { bytes } = encodeModelFile({ ...given, source, producer: 'test' });
    expect((await checkModelFile(bytes, 'file')).model.kind).toBe('modal');
  });

  test('keep a support still, and warn that its mass is ignored', () => {
    const { answers, model } = modelOf({ operator: [term('held', 'a')] });
    expect(model.training.warnings).toEqual([expect.stringMatching(/taken for supports/)]);
    const { first } = answers.solve({ parameters: { a: 1 } }).outputs;
    expect(first.value).toBeCloseTo(ofChain(N - 1, 1), 8);
  });

  test('warn of a penalty in the mass, which makes a false mode, and not of one in the operator', () => {
    const warningsOf = (mass) =>
      modelOf({ operator: [term('penalised', 'a')], mass: [term(mass)] }).model.training.warnings;
    expect(warningsOf('huge')).toEqual([expect.stringMatching(/\(huge\) has a penalty.*row 1\./)]);
    expect(warningsOf('unit')).toEqual([]);
  });

  test('have no frequency where the mass vanishes', () => {
    const { answers } = modelOf({ mass: [term('tip', 'a - 1')] });
    expect(answers.solve({ parameters: { a: 1 } }).unanswered.first).toMatch(/has no mass there/);
    const { first } = answers.solve({ parameters: { a: 2 } }).outputs;
    expect(first.value).toBeCloseTo(Math.sqrt(2 + 2 / N) / (2 * Math.PI), 8);
  });

  const outputs = (first) => ({ outputs: { first } });
  test.each([
    [{ mass: undefined }, {}, /outputs.first.frequency: needs system.mass/],
    [{ mass: undefined }, outputs({ linear: ones }), /the key "load" is missing/],
    [{ operator: [term('free')] }, {}, /free to move has frequencies of zero/],
    [{ operator: [term('chain'), term('drift')] }, {}, /operator is not symmetric/],
    [{ mass: [term('unit'), term('drift')] }, {}, /system.mass\[1\].*not symmetric/],
    [{ mass: [term('wavy')] }, {}, /not positive semidefinite/],
    [{ mass: [term('unit', 'a - 1.5')] }, {}, /is negative at/],
    [{ mass: [term('tip')] }, outputs({ frequency: 2 }), /only 1 of the modes have a mass/],
    [{}, outputs({ frequency: N + 1 }), /only 10 of the modes/],
    [{}, outputs({ frequency: 0 }), /frequency/],
    [{}, outputs({ frequency: 1, constant: 2 }), /does not go with "frequency"/],
    [{}, outputs([{ frequency: 1 }]), /cannot be part of a sum/],
    [{ load: ones }, { time: { step: 1 } }, /does not go with "time"/],
  ])('are refused: %j %j', (system, more, message) => {
    expect(() => modelOf(system, more)).toThrow(message);
  });
});

describe('a rectangular membrane', () => {
  const keys = (physics) => `
    box: { a: [0.8, 1.3] }
    geometry: { regions: { skin: { outline: { rectangle: [[0, 0], [a, 1]], boundary: rim } } } }
    mesh: { size: 0.15 }
    physics: { type: diffusion, boundaries: { rim: { value: 0 } }, ${physics} }
    outputs: { f1: { frequency: 1 }, f2: { frequency: 2 }, f3: { frequency: 3 } }
    training: { samples: 10, tolerance: 1e-5 }`;

  test('has its closed form, on both sides of the square where two modes cross', () => {
    const given = trained(build(keys('capacity: 4')));
    const points = [0.8, 1, 1.3].map((a) => ({ a }));
    const report = verify(given, { points });
    expect(report.withinBounds).toBe(true);
    for (const { parameters, outputs } of report.points) {
      const exact = [
        [1, 1],
        [1, 2],
        [2, 1],
      ].map(([i, j]) => Math.hypot(i / parameters.a, j) / 4);
      exact.sort().forEach((own, j) => expect(outputs[`f${j + 1}`].value / own).toBeCloseTo(1, 2));
    }
    const { fields, mesh } = given.answers.field({ parameters: { a: 1.3 } }, given.field);
    expect(fields.mode1).toMatchObject({ location: 'nodes', components: 1 });
    fields.mode1.values.forEach((value, k) => {
      const [x, y] = mesh.points.slice(2 * k);
      const exact = (Math.sin((Math.PI * x) / 1.3) * Math.sin(Math.PI * y)) / Math.sqrt(1.3);
      expect(value).toBeCloseTo(exact, 2);
    });
  });

  test('is refused without a capacity', () => {
    expect(() => build(keys('source: 1'))).toThrow(/needs physics.capacity/);
  });
});
