import { expect, test } from 'vitest';
import { trained } from '../physics/documents.ts';
import { cube, expectSharpEstimates } from './problems.ts';

test("a model of Arnold, Beltrami and Childress's flow meets its closed form, with sharp estimates", () => {
  const shape = ['sin(k * z) + cos(k * y)', 'sin(k * x) + cos(k * z)', 'sin(k * y) + cos(k * x)'];
  const physics = {
    ...{ type: 'navier-stokes', density: 2, viscosity: 0.5 },
    force: shape.map((own) => `0.5 * k^2 * a * (${own})`),
    boundaries: { otherwise: { velocity: shape.map((own) => `a * (${own})`) } },
  };
  const outputs = {
    middle: { value: 'w', at: [0.4, 0.5, 0.6] },
    drop: { quantity: 'pressure-drop', from: 'left', to: 'right' },
  };
  const subject = trained(cube(3, { a: [1, 3], k: [0.5, 1] }, physics, outputs));
  expectSharpEstimates(subject, 20);

  for (const [a, k] of [
    [1, 0.5],
    [1.7, 0.8],
    [3, 1],
  ]) {
    const { middle, drop } = subject.answers.gradient({ parameters: { a, k } }).outputs;
    const w = Math.sin(0.5 * k) + Math.cos(0.4 * k);
    // The pressure is −ρ |u|² / 2, all from inertia.
    const head = (2 * (Math.sin(k) ** 2 - (1 - Math.cos(k)) ** 2)) / k;
    const slope = a * (0.5 * Math.cos(0.5 * k) - 0.4 * Math.sin(0.4 * k));
    // What is left is the error of a mesh with three cells along an edge.
    expect(Math.abs(middle.value / (a * w) - 1)).toBeLessThan(0.002);
    expect(Math.abs(middle.gradient.k.value / slope - 1)).toBeLessThan(0.02);
    expect(Math.abs(drop.value / (a ** 2 * head) - 1)).toBeLessThan(0.02);
    expect(Math.abs(drop.gradient.a.value / (2 * a * head) - 1)).toBeLessThan(0.02);
  }
});
