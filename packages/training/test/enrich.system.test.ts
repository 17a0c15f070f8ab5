// Enrichment, on each kind of model that takes exact points in its own way.
import { openModelFile } from '@ritz/online';
import { parseDocument } from '@ritz/problem/document';
import { enrich, trainModel } from '@ritz/training';
import { expect, it } from 'vitest';
import { box } from './flows.ts';

const HEAT = {
  more: [{ name: 'k', min: 0.1, max: 10, scale: 'log' }],
  size: 0.3,
  physics: {
    type: 'diffusion',
    source: 1,
    boundaries: { left: { value: 0 }, top: { transfer: 'k', ambient: 0 } },
  },
  outputs: { side: { mean: 'u', over: 'right' }, top: { max: 'u' } },
  training: { samples: 20, maxSize: 2 },
};
const DRUM = {
  size: 0.3,
  physics: {
    type: 'diffusion',
    capacity: 1,
    boundaries: { left: { value: 0 }, top: { value: 0 } },
  },
  outputs: { f1: { frequency: 1 } },
  training: { samples: 8, maxSize: 1 },
};
const COST = '0.05 * k + (a - 1.4)^2';
const quiet = () => {};

async function modelOf(document) {
  const source = { document: parseDocument(document), files: new Map() };
  return openModelFile(trainModel(source, quiet, { threads: 1 }), 'model');
}
const enriched = (file, request) => enrich(file, request, quiet, { threads: 1 });

it.each([
  ['cells', box({ ...HEAT, training: { ...HEAT.training, maxCells: 3 } }), `side + ${COST}`],
  [
    'time',
    box({ ...HEAT, physics: { ...HEAT.physics, capacity: 1 }, time: { step: 0.1, initial: 0 } }),
    `side + ${COST}`,
  ],
  [
    'a refined mesh',
    box({ ...HEAT, outputs: { side: HEAT.outputs.side }, mesh: { size: 0.5, tolerance: 1e-3 } }),
    `side + ${COST}`,
  ],
  ['a maximum', box(HEAT), `top + ${COST}`],
  ['frequencies', box(DRUM), 'f1 + (a - 1.4)^2'],
])('makes a model with %s exact at its optimum, once', async (_, document, minimize) => {
  // With a limit there is no certificate, which might end the rounds sooner.
  const request = { minimize, subjectTo: [{ expression: 'a', max: 1.9 }] };
  const { answer, modelFile } = await enriched(await modelOf(document), request);
  expect(answer.objective.bound).toBeLessThan(1e-9);
  const file = await openModelFile(modelFile, 'model');
  expect(answer.model).toBe(file.id);
  expect((await enriched(file, request)).modelFile).toBeUndefined();
});

it('refuses a run, which it could not make exact', async () => {
  const request = { minimize: 'side_end', run: { parameters: {}, step: 0.1, steps: 2 } };
  await expect(enriched(await modelOf(box(HEAT)), request)).rejects.toThrow(/^enrich: .*"run"/);
});

it.each([
  [{ parameters: { a: 1, kk: 1 } }, /exactAt\[0\]\.parameters\.kk: unknown parameter/],
  [{ parameters: { a: 1 } }, /"k" is missing/],
  [{ parameters: { a: 3, k: 1 } }, /parameters\.a: 3 is outside/],
  [{ parameters: { a: 1, k: 1 }, targets: { side: { a: 1, k: 1 } } }, /misfit output "side"/],
])('refuses the exact point %j with the document', (query, message) => {
  expect(() => parseDocument(box({ ...HEAT, training: { exactAt: [query] } }))).toThrow(message);
});
