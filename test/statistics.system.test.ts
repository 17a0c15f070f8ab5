import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { RitzClient } from '@ritz/client';
import { loadModel } from '@ritz/library';
import { openFile } from '@ritz/library/parts';
import { OPERATIONS, openModel } from '@ritz/operations';
import { describe, expect, it } from 'vitest';
import { startFakeS3 } from './servers/fake-s3.ts';
import { temporaryFolder } from './servers/folder.ts';
import { redisAvailable } from './servers/redis.ts';
import { ROOT, run } from './support/checkout.ts';
import { useDeployment, useEmbedded } from './support/deployment.ts';

const embedded = useEmbedded();

/** Its `hot` end is at tanh(√loss · length) / √loss. It has two cells, and a mesh that shows. */
const BAR = `version: 1
name: bar
parameters:
  - { name: length, min: 1, max: 3 }
  - { name: loss, min: 0.5, max: 8, scale: log }
geometry:
  regions:
    metal: { outline: { rectangle: [[0, 0], [length, 1]], boundary: { left: hot, right: cold } } }
mesh: { size: 0.4 }
physics: { type: diffusion, reaction: loss, boundaries: { hot: { flux: 1 }, cold: { value: 0 } } }
outputs:
  hot: { mean: u, over: hot }
training: { samples: 60, tolerance: 1e-9, maxSize: 5, maxCells: 2 }
`;
const hot = (length, loss) => Math.tanh(Math.sqrt(loss) * length) / Math.sqrt(loss);

it('answers alike from a file, a server, a job and the library', async () => {
  const folder = await temporaryFolder();
  const ritz = (...words) =>
    run([process.execPath, join(ROOT, 'dist/lib/ritz.js'), ...words], folder);
  const server = ['--server', embedded.api.url];
  const lengths = [1, 1.5, 2, 3];
  await writeFile(join(folder, 'bar.yaml'), BAR);
  await ritz('train', 'bar.yaml', '--out', 'bar.ritz', ...server);
  const model = await loadModel(join(folder, 'bar.ritz'));
  expect(model.summary.cells).toBe(2);
  const alike = async (command, words, more = ['--job']) => {
    const text = await ritz(command, 'bar.ritz', ...words);
    expect(await ritz(command, 'bar', ...words, ...server, ...more)).toBe(text);
    return text;
  };

  const words = ['length=1', 'loss=uniform:1,4', '--event', 'loss <= 2.5', '--sobol'];
  expect(await ritz('uncertainty', 'bar.ritz', ...words)).toMatch(/^loss <= 2.5 +0\.500 /m);
  const spread = JSON.parse(await alike('uncertainty', [...words, '--json']));
  const parameters = { length: 1, loss: { uniform: { min: 1, max: 4 } } };
  expect(model.uncertainty({ parameters, sobol: true }).outputs).toEqual(spread.outputs);
  const { mean, meshError } = spread.outputs.hot;
  const exact = (2 / 3) * Math.log(Math.cosh(2) / Math.cosh(1));
  expect(Math.abs(mean.value - exact)).toBeLessThan(
    3 * (mean.standardError + meshError) + mean.bound,
  );

  await writeFile(join(folder, 'points.csv'), 'length,loss\n1,1\n9,1\n');
  expect(await alike('sweep', ['points.csv', '--mark-errors'], [])).toMatch(
    /line 3: .*length is 9/,
  );

  await writeFile(
    join(folder, 'tests.csv'),
    ['length,hot', ...lengths.map((length) => `${length},${hot(length, 4)}`), '2,'].join('\n'),
  );
  const fitting = ['tests.csv', '--unknown', 'loss', '--noise', 'hot=0.01'];
  expect(await ritz('calibrate', 'bar.ritz', ...fitting)).toMatch(/^loss +4\.000 +0\.084 /m);
  const { loss } = JSON.parse(await alike('calibrate', [...fitting, '--json'])).parameters;
  // The readings are of the equation's own solution, so the mesh and the model make all the error.
  expect(Math.abs(loss.value - 4)).toBeLessThan(3 * loss.meshError + loss.modelError);
  expect(loss.meshError).toBeLessThan(0.1);
});

describe.skipIf(!redisAvailable)('the distributed mode', () => {
  const deployment = useDeployment(startFakeS3);

  it('shares out a large sample, and gives the bits that one process does', async () => {
    const client = new RitzClient({ url: deployment.api.url });
    await client.waitForJob(await client.submitJob({ problem: BAR }));
    const { answers } = openModel(await openFile(await client.exportModel('bar')));
    const { cost, parts, run } = OPERATIONS.uncertainty;
    // Events that are alike add to the price of a sample, and little to its time.
    const events = Object.fromEntries(
      Array.from({ length: 100 }, (_, k) => [`e${k}`, { expression: 'hot', min: 0.4 + k / 200 }]),
    );
    const request = { parameters: { length: 2, loss: { uniform: { min: 1, max: 4 } } }, events };
    request.samples = Math.ceil(5e9 / cost(answers.surrogate, { ...request, samples: 1 }).work);
    expect(parts.count(answers.surrogate, request)).toBe(2);
    const job = await client.waitForJob(await client.submitStudy('bar', { uncertainty: request }));
    expect(await client.getAnswer(job.id)).toEqual(run(answers, request, {}));
  });
});
