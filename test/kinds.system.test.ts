// Each family of problems, through Redis, S3 and HTTP, beside its closed form.
import { describe, expect, it } from 'vitest';
import { startFakeS3 } from './servers/fake-s3.ts';
import { redisAvailable } from './servers/redis.ts';
import { useDeployment } from './support/deployment.ts';

const a = 1.3;
const bar = (length) => {
  const boundary = { left: 'root', right: 'tip', top: 'top', bottom: 'bottom' };
  return {
    regions: {
      bar: {
        outline: {
          rectangle: [
            [0, 0],
            [length, 0.25],
          ],
          boundary,
        },
      },
    },
  };
};
const solid = { type: 'elasticity', plane: 'stress', modulus: 4, poisson: 0 };
const stretch = { mean: 'ux', over: 'tip' };

const CASES = {
  structure: {
    geometry: bar('a'),
    mesh: { size: 0.25, tolerance: 1e-4 },
    physics: {
      ...solid,
      density: 1,
      boundaries: {
        root: 'clamped',
        tip: { traction: [1, 0] },
        top: 'symmetry',
        bottom: 'symmetry',
      },
    },
    outputs: { stretch, stress: { max: 'mises' }, first: { frequency: 1 } },
    exact: { stretch: a / 4, stress: 1, first: 2 / (4 * a) },
  },
  heated: {
    physics: {
      ...solid,
      ...{ expansion: 1e-3, stressFree: 0, heat: { boundaries: { root: { value: 'a' } } } },
      boundaries: { root: 'symmetry', bottom: 'symmetry' },
    },
    outputs: { stretch, perDegree: { expression: 'stretch / a' } },
    exact: { stretch: 1e-3 * a, perDegree: 1e-3 },
  },
  interpolated: {
    physics: { type: 'diffusion', reaction: 1, source: 'sin(a * x)' },
    outputs: { level: { mean: 'u' } },
    exact: { level: (1 - Math.cos(a)) / a },
  },
  nonlinear: {
    physics: {
      type: 'diffusion',
      conductivity: '1 + u',
      boundaries: { root: { value: 0 }, tip: { value: 'a' } },
    },
    outputs: { flow: { quantity: 'heat-flow', over: 'root' } },
    exact: { flow: 0.25 * (a + a ** 2 / 2) },
  },
};

describe.skipIf(!redisAvailable)('the distributed mode', () => {
  const parts = useDeployment(startFakeS3);

  it.each(Object.keys(CASES))('trains, answers and studies the case %s', async (name) => {
    const { api } = parts;
    const { exact, ...keys } = CASES[name];
    const parameters = [{ name: 'a', min: 1, max: 2 }];
    const common = { geometry: bar(1), mesh: { size: 0.25 }, training: { samples: 30 } };
    const document = { version: 1, name, parameters, ...common, ...keys };
    await api.modelOf(await api.submit({ document, files: {} }));
    const { outputs } = await api.solve(name, { a });
    for (const [output, value] of Object.entries(exact))
      expect(outputs[output].value / value, output).toBeCloseTo(1, 3);

    // The first output is monotone in a, so it takes its value at a nowhere else.
    const [[first, value]] = Object.entries(exact);
    const optimize = { minimize: `1 + (${first} / ${value} - 1)^2`, global: true };
    const job = await api.call('POST', `/v1/models/${name}/studies`, { optimize }, 202);
    await api.modelOf(job);
    expect((await api.call('GET', `/v1/jobs/${job.id}/answer`)).parameters.a).toBeCloseTo(a, 2);
  });
});
