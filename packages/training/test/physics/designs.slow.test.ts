// The optimization problems of the examples' papers.
import { fileURLToPath } from 'node:url';
import { openModelFile } from '@ritz/online';
import { buildSystem } from '@ritz/problem';
import { readExample } from '@ritz/problem/document';
import { enrich, trainModel } from '@ritz/training';
import { beforeAll, describe, expect, test } from 'vitest';
import { outputsAt, trained } from './documents.ts';

const EXAMPLES = fileURLToPath(new URL('../../../../examples', import.meta.url));
const example = async (name) => trained(buildSystem(await readExample(EXAMPLES, name)));

describe("the fin's design", () => {
  const design = { minimize: 'volume + 85 * bi', subjectTo: [{ expression: 't_root', max: 0.85 }] };
  // From FreeFEM. The mesh may be off by 0.3% in t_root, which is 0.003 in bi.
  const MINIMA = [
    { bi: 0.28518, t: 0.4 },
    { bi: 0.32442, t: 0.2 },
  ];
  let fin;
  beforeAll(async () => (fin = await example('thermal-fin')));

  test('has two minima, which a full solve finds feasible', () => {
    const { minima, status } = fin.answers.optimize({ ...design, starts: 12 });
    expect(status).toBe('converged');
    expect(minima).toHaveLength(2);
    minima.forEach(({ parameters: { bi, t }, feasible }, k) => {
      expect(feasible).toBe(true);
      expect(Math.abs(bi - MINIMA[k].bi)).toBeLessThan(0.003);
      expect(t).toBeCloseTo(MINIMA[k].t, 9);
      const { t_root } = outputsAt(fin.system, [bi, t]);
      expect(t_root).toBeLessThanOrEqual(0.85);
      expect(t_root).toBeGreaterThan(0.85 - 1e-6);
    });
  });

  test('leaves the KKT point that is no minimum', () => {
    // On this mesh it is where the best cost for a given t is largest.
    const best = (t) => fin.answers.optimize({ ...design, fixed: { t } });
    let [low, high] = [0.25, 0.32];
    while (high - low > 1e-6) {
      const [a, b] = [(2 * low + high) / 3, (low + 2 * high) / 3];
      if (best(a).objective.value < best(b).objective.value) low = a;
      else high = b;
    }
    const start = best(low).parameters;
    expect(Math.hypot(start.bi - 0.3095, start.t - 0.286)).toBeLessThan(0.01);
    const { status, parameters } = fin.answers.optimize({
      ...design,
      start,
      method: 'interior-point',
    });
    expect(status).toBe('converged');
    expect(Math.abs(parameters.t - 0.3)).toBeCloseTo(0.1, 9);
  });
});

test.each([
  ['graetz', { length: 1, root_peclet: 1, angle: 0.01, phase: Math.PI / 2 }, 4e-5],
  ['naca', { thickness: 0.08, camber: 0.012, angle: -Math.PI / 4 }, 1e-4],
])(
  '%s recovers its target as closely as its paper does, within the certificate',
  async (name, start, papers) => {
    const { system, answers } = await example(name);
    const { target } = system.outputs.find((output) => output.name === 'misfit');
    const { status, parameters, certificate } = answers.optimize({ minimize: 'misfit', start });
    const distance = Math.hypot(...Object.values(parameters).map((x, i) => x - target[i]));
    expect(status).toBe('converged');
    expect(distance).toBeLessThan(certificate.distance);
    expect(certificate.distance).toBeLessThan(papers);
  },
  900_000,
);

let graetz;
test.each([
  [2, 2.5, 0.5, 0.4],
  [4.2, 5.5, 0.15, 1.3],
  [1.5, 6, 0.6, 0.8],
])(
  'graetz recovers and certifies the target (%f, %f, %f, %f), which training never saw',
  async (length, root_peclet, angle, phase) => {
    const misfit = { length, root_peclet, angle, phase };
    const request = { minimize: 'misfit', targets: { misfit } };
    graetz ??= trainModel(await readExample(EXAMPLES, 'graetz'), () => {});
    const { answer } = await enrich(await openModelFile(graetz, 'graetz'), request, () => {});
    const offsets = Object.entries(misfit).map(([name, x]) => answer.parameters[name] - x);
    expect(Math.hypot(...offsets)).toBeLessThan(answer.certificate.distance);
    expect(answer.certificate.distance).toBeLessThan(0.01);
  },
);
