// Frequencies of elastic shapes: a closed form, and the manual's lightest plate.
import { readFileSync } from 'node:fs';
import { encodeModelFile } from '@ritz/model';
import { checkModelFile } from '@ritz/online';
import { buildSystem } from '@ritz/problem';
import { parseDocument } from '@ritz/problem/document';
import { expect, test } from 'vitest';
import { setUp } from '../../src/steady/set-up.ts';
import { measureMass } from '../../src/transient/mass.ts';
import { verify } from '../../src/verify.ts';
import { build, outputsAt, trained } from '../physics/documents.ts';

const bar = (physics) => `
  box: { length: [8, 10], rho: [1, 3] }
  geometry:
    regions: { bar: { outline: { rectangle: [[0, 0], [length, 0.5]], boundary: { left: wall, top: rail, bottom: rail } } } }
  mesh: { size: 0.7, grading: 1 }
  physics: { type: elasticity, plane: stress, modulus: 100, poisson: 0, ${physics} }
  outputs: { f1: { frequency: 1 }, f2: { frequency: 2 } }
  training: { samples: 20 }`;

test('a bar between rails has the frequencies, slopes and shapes of its axial waves', async () => {
  const subject = trained(
    build(bar('density: rho, boundaries: { wall: clamped, rail: symmetry }')),
  );
  const { answers, model, field } = subject;
  expect(model.training).toMatchObject({ converged: true, warnings: [] });
  const parameters = { length: 9.5, rho: 2 };
  const { outputs } = answers.gradient({ parameters });
  [1, 3].forEach((quarters, j) => {
    const { value, gradient } = outputs[`f${j + 1}`];
    const exact = (quarters * Math.sqrt(100 / 2)) / (4 * 9.5);
    expect(value / exact).toBeCloseTo(1, 4);
    expect(gradient.length.value / (-exact / 9.5)).toBeCloseTo(1, 3);
    expect(gradient.rho.value / (-exact / 4)).toBeCloseTo(1, 3);
    expect(gradient.length.bound).toBeLessThan(1e-4 * exact);
  });
  const { fields, mesh } = answers.field({ parameters, fields: ['mode1'] }, field);
  expect(fields.mode1).toMatchObject({ location: 'nodes', components: 2 });
  const amplitude = Math.sqrt(2 / (2 * 0.5 * 9.5));
  fields.mode1.values.forEach((value, k) => {
    const exact = k % 2 ? 0 : amplitude * Math.sin((Math.PI * mesh.points[k]) / (2 * 9.5));
    expect(value).toBeCloseTo(exact, 3);
  });
  expect(verify(subject, { count: 2, size: 1 }).withinBounds).toBe(true);
  const source = { document: {}, files: new Map() };
  const { bytes } = encodeModelFile({ ...subject, source, producer: 'test' });
  expect((await checkModelFile(bytes, 'file')).summary.kind).toBe('modal');
});

test.each([
  ['boundaries: { wall: clamped }', /needs physics.density/],
  ['density: rho, boundaries: { rail: symmetry }', /free to (move|slide)/],
])('a bar with %s is refused', (physics, message) => {
  expect(() => build(bar(physics))).toThrow(message);
});

test('a solid that is dear to factorise may have a density that falls to nothing', () => {
  const system = build(`
    geometry:
      regions: { cube: { outline: { rectangle: [[0, 0], [1, 1]], boundary: { left: wall } } } }
      extrude: [{ thickness: 1, cells: 3 }]
    mesh: { size: 0.3, grading: 1 }
    physics: { type: elasticity, modulus: a, poisson: 0.3, density: x^6, boundaries: { wall: clamped } }
    outputs: { first: { frequency: 1 } }`);
  const { prepared, full, operatorClass } = setUp(system);
  expect(operatorClass.machinery.takesSteps).toBe(true);
  const [{ lower, upper }] = measureMass(system.vibration.mass, prepared.mass, full, 'it');
  expect(-lower / upper).toBeLessThan(1e-6);
});

test('the lightest plate whose first frequency is over 50 Hz is at that limit, in the full model too', () => {
  const page = readFileSync(
    new URL('../../../../docs/learn/avoid-resonance.md', import.meta.url),
    'utf8',
  );
  const document = parseDocument(/```yaml plate.yaml\n(.*?)```/s.exec(page)[1]);
  const { system, answers } = trained(buildSystem({ document, files: new Map() }));
  const { status, parameters } = answers.optimize({
    minimize: 'mass',
    subjectTo: [{ expression: 'first', min: 50 }],
  });
  expect(status).toBe('converged');
  const { root, tip } = parameters;
  expect(page).toContain(`a root of ${root.toFixed(2)} m`);
  const full = (...point) => outputsAt(system, point).first;
  expect(full(root, tip)).toBeGreaterThanOrEqual(50);
  expect(full(root, tip)).toBeLessThan(50.001);
  // No other plate of that mass meets the limit.
  expect(tip).toBeCloseTo(1, 4);
  for (const shift of [0.05, 0.9]) expect(full(root - shift, tip + shift)).toBeLessThan(50);
});
