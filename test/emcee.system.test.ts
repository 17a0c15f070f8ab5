// A real sampler, with a client that takes a model's one output vector for its log-probability.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { condaHas, condaProgram } from './servers/conda.ts';
import { temporaryFolder } from './servers/folder.ts';
import { serve } from './support/ritz.ts';

const SAMPLER = `
import json, sys, emcee, numpy, requests
session = requests.Session()
session.trust_env = False
config = {'bounds': False, 'outputs': ['posterior']}
def call(name, **body):
    return session.post(f'{sys.argv[1]}/umbridge/{name}', json={'name': 'bar', 'config': config, **body}).json()
def log_probability(k):
    [[value]] = call('Evaluate', input=[list(k)])['output']
    return value
numpy.random.seed(1)
sampler = emcee.EnsembleSampler(8, 1, log_probability)
sampler.run_mcmc(2 + 0.01 * numpy.random.randn(8, 1), 300)
chain = sampler.get_chain(discard=50)
print(json.dumps({**call('OutputSizes'), 'mean': chain.mean(), 'sd': chain.std()}))`;

// The hot end is at 1 / k, and reads 0.5 ± 0.005. So k is 2 ± 0.02.
const problem = `
version: 1
name: bar
parameters: [{ name: k, min: 0.5, max: 8 }]
geometry: { regions: { all: { outline: { rectangle: [[0, 0], [1, 1]], boundary: { left: hot, right: cold } } } } }
mesh: { size: 0.5 }
physics: { type: diffusion, diffusion: k, boundaries: { hot: { flux: 1 }, cold: { value: 0 } } }
outputs:
  end: { mean: u, over: hot }
  posterior: { mean: -((u - 0.5) / 0.005)^2 / 2, over: hot }`;

it.skipIf(!condaHas('emcee'))('emcee finds a conductivity through UM-Bridge', async () => {
  const api = await serve(['--data', await temporaryFolder()]);
  onTestFinished(() => api.stop());
  await api.modelOf(await api.call('POST', '/v1/jobs', { problem }, 202));
  const { stdout } = await promisify(execFile)(condaProgram('python'), ['-c', SAMPLER, api.url]);
  const { outputSizes, mean, sd } = JSON.parse(stdout);
  expect(outputSizes).toEqual([1]);
  expect(Math.abs(mean - 2)).toBeLessThan(0.01);
  expect(Math.abs(sd - 0.02)).toBeLessThan(0.006);
});
