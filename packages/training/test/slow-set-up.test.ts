import { expect, test } from 'vitest';
import { buildSystem } from '@ritz/problem';
import { parseDocument } from '@ritz/problem/document';
import { planCells, WHOLE } from '../src/local/plan.ts';
import { Training, trainModel } from '../src/model-files.ts';
import { dearCells, survey } from '../src/survey.ts';
import { train } from '../src/train.ts';
import { build } from './physics/documents.ts';

test('the work before the first snapshot reports its progress', () => {
  const system = build(`
box: { t: [0.2, 0.5] }
geometry:
  regions:
    ring:
      outline:
        - [1, 0]
        - { to: [1 + t, 0], boundary: foot }
        - { to: [0, 1 + t], centre: [0, 0] }
        - { to: [0, 1], boundary: tip }
        - { to: [1, 0], centre: [0, 0] }
mesh: { size: 1, grading: 1, curveAngle: 20 }
physics:
  type: elasticity
  plane: stress
  modulus: 1
  poisson: 0.3
  boundaries: { foot: clamped, tip: { pressure: 1 } }
outputs: { sag: { mean: uy, over: tip } }
training: { samples: 5, maxSize: 1 }`);
  const reports = [];
  train(system, (progress) => reports.push(progress), { threads: 1 });
  const early = reports.filter(({ phase }) => phase === 'stability').map((own) => own.fraction);
  expect(early.length).toBeGreaterThan(1);
  expect(early).toEqual([...new Set(early)].toSorted((a, b) => a - b));
  expect(early.at(-1)).toBeLessThan(0.15);
});

test('a check warns of cells only if they are both dear and sure to come', () => {
  const said = (operator, unknowns, more) =>
    dearCells({ facts: { unknowns, terms: { operator } }, ...more }, 32).join();
  expect(said(186, 12_600, { excess: () => 2 })).toMatch(/32 cells.*curveAngle.*frequencies$/);
  expect(said(186, 12_600, { weakness: 'swamped' })).toMatch(/curveAngle: 5\)$/);
  expect(said(186, 12_600, { excess: () => 0.5 })).toBe('');
  expect(said(140, 2000, { excess: () => 2 })).toBe('');
  expect(said(10, 200_000, { excess: () => 2 })).toBe('');
});

test("a training gives a check's warnings before its first snapshot, and keeps them in view", () => {
  const document = parseDocument(`
version: 1
name: duct
parameters: [{ name: k, min: 0.01, max: 1 }]
geometry:
  regions:
    duct: { outline: [[0, 0], [1, 0], [1, 1], [0, 1], { to: [0, 0], boundary: inlet }] }
mesh: { size: 0.5 }
physics:
  type: diffusion
  conductivity: k
  convection: [10, 0]
  source: 1
  boundaries: { inlet: { value: 0 } }
outputs: { heat: { mean: u } }
training: { samples: 10, maxSize: 1, maxCells: 2 }`);
  const source = { document, files: new Map() };
  const { warnings } = survey(buildSystem(source));
  expect(warnings).toEqual([expect.stringContaining('clet')]);

  const reports = [];
  trainModel(source, (progress) => reports.push(progress), { threads: 1 });
  const warned = reports.slice(reports.findIndex((progress) => progress.warnings));
  expect(warned[0].phase).toBe('stability');
  expect(warned.map(({ phase }) => phase)).toContain('cells');
  for (const progress of warned) expect(progress.warnings).toEqual(warnings);

  // A job's other workers know only the first verdict.
  const first = JSON.parse(JSON.stringify(new Training(source, 1).begin(() => {})));
  const plan = planCells(buildSystem(source).parameters, 2, new Map([[WHOLE, first]]));
  expect(plan.progress.warnings).toEqual(warnings);
});
