// A model's words, its stored document, and its copy without that.
import { loadModel } from '@ritz/library';
import { ModelSummary } from '@ritz/model';
import { parseDocument } from '@ritz/problem/document';
import { trainModel } from '@ritz/training';
import { strFromU8, unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { TANK, tankValues } from '../../../../test/support/tank.ts';
import { expectProblem, expectReply, openApi, openApiWithModel } from '../api.ts';

const labelled = (power = {}, name = Object.keys(TANK.outputs)[0]) =>
  parseDocument({
    ...TANK,
    description: 'A secret design',
    parameters: TANK.parameters.map((own) => ({
      ...own,
      ...(own.name === 'loss' ? { default: '2 / 2', unit: 'W/K' } : power),
    })),
    outputs: { level: { ...TANK.outputs[name], unit: '°C', description: 'Hot & "wet" <b>' } },
  });
const file = trainModel({ document: labelled(), files: new Map() }, () => {});
const CSV = { 'content-type': 'text/csv' };

async function openTank() {
  const api = await openApi();
  await api.catalog.add(file);
  return {
    ...api,
    ask: (route, body, headers?) => api.post(`/v1/models/tank/${route}`, body, headers),
  };
}

it('takes defaults in every kind of query, and gives units', async () => {
  const { ask, get } = await openTank();
  const summary = expectReply(await get('/v1/models/tank'), ModelSummary);
  expect(summary.parameters.find(({ name }) => name === 'loss')).toMatchObject({
    default: 1,
    unit: 'W/K',
  });
  expect(summary.outputDetails.level.unit).toBe('°C');
  const { level } = (await ask('solve', { parameters: { power: 4, loss: 1 } })).json().outputs;
  expect(level.unit).toBe('°C');
  expect((await ask('solve', { parameters: { power: 4 } })).json().outputs.level).toEqual(level);
  expectProblem(await ask('solve', { parameters: {} }), 422, /give a value for power$/);
  expectProblem(
    await ask('solve', { parameters: { power: 4, los: 2 } }),
    422,
    /did you mean "loss"/,
  );

  const table = (await ask('sweep', 'power\n4', CSV)).body;
  expect((await ask('sweep', 'power,loss\n4,1', CSV)).body).toBe(table);
  expect((await ask('sweep', { points: [{ power: 4 }] }, { accept: 'text/csv' })).body).toBe(table);
  expect((await ask('sweep', 'power,loss (W/K)\n4,2', CSV)).body).toBe(
    (await ask('sweep', 'power,loss\n4,2', CSV)).body,
  );
  expectProblem(await ask('sweep', 'power,loss (kW/K)\n4,2', CSV), 422, /converts no units/);
  for (const reply of [
    await ask('simulate', { parameters: { power: [4] }, step: 1 }),
    await ask('simulate', 'time,power\n0,0\n1,4', { ...CSV, accept: 'application/json' }),
  ]) {
    expect(reply.json().outputs.level).toMatchObject({
      unit: '°C',
      values: [expect.closeTo(tankValues(1, [[1, 4]])[0], 4)],
    });
  }
  const xml = strFromU8(
    unzipSync((await get('/v1/models/tank/fmu')).bytes)['modelDescription.xml'],
  );
  expect(xml).toContain('description="Hot &#38; &#34;wet&#34; &#60;b&#62;"><Real unit="°C"/>');
  expect(() => labelled({ default: 99 })).toThrow(/default: 99 is outside the range of "power"/);
});

it('exports a model that answers alike and holds no document, mesh or field', async () => {
  const { get, ask, post } = await openTank();
  const { bytes } = await get('/v1/models/tank/file?source=false');
  expect(bytes.equals((await loadModel(file)).withoutSource())).toBe(true);
  for (const word of ['secret', 'rectangle', '"mesh"', '"basis"', '"document"']) {
    expect([Buffer.from(file).includes(word), bytes.includes(word)], word).toEqual([true, false]);
  }
  const query = { parameters: { power: [4, 2] }, step: 1 };
  const whole = (await ask('simulate', query)).json();
  const summary = (
    await post('/v1/models', bytes, { 'content-type': 'application/octet-stream' })
  ).json();
  expect(summary.withoutSource).toBe(true);
  expect((await ask('simulate', query)).json()).toMatchObject({
    model: summary.id,
    outputs: whole.outputs,
  });
  expect((await get('/v1/models/tank/file?source=false')).bytes.equals(bytes)).toBe(true);
  for (const reply of [
    await ask('field', { parameters: { power: 1 } }),
    await ask('verifications', {}),
    await ask('retrain', {}),
    await get('/v1/models/tank/document'),
  ]) {
    expectProblem(reply, 422, /exported without its source/);
  }
  expectProblem(await get('/v1/models/tank/file?source=no'), 422, /source/);
});

it('retrains from the stored document and files', async () => {
  const { ask, get, queue, uploads } = await openApiWithModel();
  const document = (await get('/v1/models/springs/document')).json();
  const job = (await ask('retrain', { training: { tolerance: 0.1 } })).json();
  expect(job).toMatchObject({ kind: 'train', name: 'springs', state: 'queued' });
  expect((await queue.get(job.id)).task.document).toEqual({
    ...document,
    training: { ...document.training, tolerance: 0.1 },
  });
  const { matrix } = document.system.operator[0];
  expect(Buffer.from((await uploads.get(job.id, [matrix])).get(matrix)).toString()).toMatch(
    /^%%MatrixMarket/,
  );
});
