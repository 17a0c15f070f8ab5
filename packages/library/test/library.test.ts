import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { openApiWithModel, springsFile } from '../../../services/api/test/api.ts';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { expectEnclosed, springs } from '../../../test/support/springs.ts';
import { InputError, loadModel } from '../src/index.ts';

const parameters = { k: 0.5, m: 20 };

async function saved(bytes = springsFile()) {
  const path = join(await temporaryFolder(), 'springs.ritz');
  await writeFile(path, bytes);
  return path;
}

it('loads a path, a URL or bytes', async () => {
  const path = await saved();
  for (const source of [path, pathToFileURL(path), springsFile(), Uint8Array.from(springsFile())]) {
    const { solve } = await loadModel(source);
    expectEnclosed(solve({ parameters }), springs().outputs(parameters));
  }
});

it('answers and refuses as the routes do', async () => {
  const { ask, get } = await openApiWithModel();
  const model = await loadModel(springsFile());
  expect(model.summary).toEqual((await get('/v1/models/springs')).json());
  for (const [method, route, body] of [
    ['solve', 'solve', { parameters, tolerance: 0.01 }],
    ['gradient', 'gradient', { parameters, hessian: true }],
    ['errorBound', 'error-bound', { parameters, size: 2 }],
    ['field', 'field', { parameters }],
    ['sweep', 'sweep', { points: [parameters, { k: 1, m: 1 }] }],
    ['optimize', 'optimize', { minimize: 'total + k', fixed: { m: 1 } }],
    [
      'pareto',
      'pareto',
      { objectives: [{ minimize: 'total' }, { minimize: 'k' }], count: 3, starts: 1 },
    ],
  ]) {
    expect(await model[method](body)).toEqual((await ask(route, body)).json());
    for (const fault of [{ sise: 1 }, { size: '1' }, { size: 1000 }]) {
      const wrong = { ...body, ...fault };
      const error = await (async () => model[method](wrong))().catch((error) => error);
      expect(error).toBeInstanceOf(InputError);
      expect((await ask(route, wrong)).json().detail).toContain(error.message);
    }
  }
});

it('refuses what JSON could not carry, and a point outside the box it was trained on', async () => {
  const model = await loadModel(springsFile());
  model.summary.parameters[0].max = Infinity;
  for (const k of [NaN, Infinity, undefined, 3000]) {
    expect(() => model.solve({ parameters: { k, m: 1 } })).toThrow(InputError);
  }
  expect(() => model.solve()).toThrow(InputError);
});

it('names a file that is missing, damaged, or no longer the one that it loaded', async () => {
  const path = await saved();
  const model = await loadModel(path);
  // A positive multiple of the load could give the very same basis.
  await writeFile(path, springsFile({ force: -2 }));
  await expect(model.field({ parameters })).rejects.toThrow(path);
  await writeFile(path, springsFile().subarray(0, 1000));
  await expect(loadModel(path)).rejects.toThrow(InputError);
  await rm(path);
  await expect(loadModel(path)).rejects.toThrow(`cannot read ${path}: there is no such file`);
});
