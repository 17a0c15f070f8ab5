import { expect, test } from 'vitest';
import { build, trained } from '../physics/documents.ts';

test('a maximum that keeps only some sites is sharp in both halves of the box', () => {
  const corner = ['0.1 + wall', 0.2];
  const boundary = { left: 'bore', right: 'skin', bottom: 'middle' };
  const system = build({
    box: { wall: [0.01, 0.03], steam: [200, 500] },
    geometry: { regions: { pipe: { outline: { rectangle: [[0.1, 0], corner], boundary } } } },
    mesh: { size: 0.008, estimateError: false },
    physics: {
      ...{ type: 'elasticity', axisymmetric: true, modulus: 200e9, poisson: 0.3 },
      ...{ expansion: 12e-6, stressFree: 20, boundaries: { middle: 'symmetry' } },
      heat: {
        conductivity: 45,
        boundaries: { bore: { value: 'steam' }, skin: { transfer: 500, ambient: 20 } },
      },
    },
    outputs: { worst: { max: 'mises' } },
    training: { tolerance: 1e-6, samples: 1000 },
  });
  const { answers } = trained(system);
  for (const wall of [0.011, 0.015, 0.025, 0.029]) {
    const { value, lower, upper } = answers.solve({ parameters: { wall, steam: 400 } }).outputs
      .worst;
    // The lower end is the winner's own bound, and a cluster that was dropped can widen only the upper.
    expect(upper - value).toBeLessThan(3 * (value - lower));
  }
});
