import { expect, test } from 'vitest';
import { dearCells } from '../src/survey.ts';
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
