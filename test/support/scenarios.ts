// What must hold in both modes.
import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { PLATE } from '../../packages/mesh/test/inp-files.ts';
import { endlessSprings, expectEnclosed, springs } from './springs.ts';

const MORWIKI = fileURLToPath(
  new URL('../../../shared/data/morwiki-thermal-block/', import.meta.url),
);
const point = { k: 0.7, m: 31 };

/** `running()` gives the server. */
export function itKeepsModels(running) {
  it('trains, answers, verifies, exports, deletes and imports a model', async () => {
    const { call, submit, follow, solve, url } = running();
    const problem = springs();
    const events = await follow(await submit(problem));
    const { model } = events.at(-1);
    expect(events.at(-1)).toMatchObject({ state: 'succeeded', progress: { fraction: 1 } });
    expect(events.map(({ state }) => state)).toContain('running');

    const answer = await solve('springs', point);
    expect(answer.model).toBe(model);
    expectEnclosed(answer, problem.outputs(point));
    const { fields } = await call('POST', `/v1/models/${model}/field`, { parameters: point });
    expect(fields.state.values).toEqual(problem.state(point).map((u) => expect.closeTo(u, 5)));

    const job = await call('POST', '/v1/models/springs/verifications', { points: [point] }, 202);
    const { verification } = (await follow(job)).at(-1);
    expect(verification).toMatchObject({ model, withinBounds: true });
    expect(verification.points[0].outputs.total.full).toBeCloseTo(problem.outputs(point).total, 12);

    const file = await (await fetch(`${url}/v1/models/springs/file`)).blob();
    await call('DELETE', `/v1/models/${model}`, undefined, 204);
    await call('POST', '/v1/models/springs/solve', { parameters: point }, 404);
    expect((await call('POST', '/v1/models', file, 201)).id).toBe(model);
    expect(await solve('springs', point)).toEqual(answer);
  });

  it('trains on a mesh that includes another file, and again from what the model keeps', async () => {
    const { call, submit, modelOf, solve } = running();
    const document = {
      version: 1,
      name: 'deck',
      parameters: [{ name: 'k', min: 1, max: 2 }],
      mesh: { file: 'mesh/job.inp', scale: 2 },
      physics: { type: 'diffusion', reaction: 'k', source: 1 },
      outputs: { total: { integral: 'u' } },
      training: { samples: 10 },
    };
    const files = { 'job.inp': '*INCLUDE, INPUT=all.msh', 'all.msh': PLATE };
    const first = await modelOf(await submit({ document, files }));
    const again = await modelOf(await call('POST', '/v1/models/deck/retrain', {}, 202));
    expect((await solve(again, { k: 1.5 })).outputs.total.value).toBeCloseTo(4, 8);
    for (const id of new Set([first, again]))
      await call('DELETE', `/v1/models/${id}`, undefined, 204);
  });
}

export function itRunsStudies(running) {
  const study = async (name, body) => {
    const { call, follow } = running();
    const job = (await follow(await call('POST', `/v1/models/${name}/studies`, body, 202))).at(-1);
    expect(job.state, job.error?.message).toBe('succeeded');
    return { job, answer: await call('GET', `/v1/jobs/${job.id}/answer`) };
  };
  const problem = springs({ name: 'rough' });
  problem.document.training = { samples: 100, maxSize: 3 };
  const { total, first } = problem.outputs(point);
  const optimize = { minimize: `(total / ${total} - 1)^2 + (first / ${first} - 1)^2` };

  it('runs a study as a job, and enriches a model until its optimum is certified', async () => {
    const { call, submit, modelOf, solve } = running();
    const model = await modelOf(await submit(problem));
    const plain = await study('rough', { optimize });
    expect(plain.job).toMatchObject({ kind: 'study', query: 'optimize', model });
    expect(plain.answer).toEqual(await call('POST', '/v1/models/rough/optimize', optimize));
    expect(plain.answer.certificate).toBeNull();

    const { job, answer } = await study('rough', { optimize, enrich: true });
    expect(job.model).not.toBe(model);
    expect([answer.model, (await solve('rough', point)).model]).toEqual([job.model, job.model]);
    const { k, m } = answer.parameters;
    expect(Math.hypot(k - point.k, m - point.m)).toBeLessThanOrEqual(answer.certificate.distance);
    expect(answer.certificate.distance).toBeLessThan(1);
    expect((await study('rough', { optimize, enrich: true })).job.model).toBe(job.model);

    const late = (await study(model, { optimize: { ...optimize, starts: 2 }, enrich: true })).job;
    expect(late.warnings.at(-1)).toMatch(/^rough means another version/);
    expect((await solve('rough', point)).model).toBe(job.model);
    expect((await solve(late.model, point)).model).not.toBe(model);
  });

  it("names a study's fault, at once or in its job", async () => {
    const { call, follow } = running();
    const path = '/v1/models/rough/studies';
    expect((await call('POST', path, { enrich: true }, 422)).detail).toMatch(/one of "optimize"/);
    const job = await call('POST', path, { optimize: { minimize: 'totl' } }, 202);
    expect((await follow(job)).at(-1).error.message).toMatch(/totl.*total/);
    expect((await call('GET', `/v1/jobs/${job.id}/answer`, undefined, 409)).detail).toMatch(/totl/);
  });
}

export function itRunsJobs(running) {
  it('stays responsive under a busy job, cancels it, and goes on to the next', async () => {
    const { call, submit, follow, busy } = running();
    const endless = await submit(endlessSprings());
    const { document, files } = springs({ name: 'faulty' });
    const next = await submit({ document, files: { ...files, 'ones.txt': '1\n1\nx\n' } });
    await busy(endless);
    expect((await call('GET', `/v1/jobs/${next.id}`)).state).toBe('queued');

    expect((await call('DELETE', `/v1/jobs/${endless.id}`)).state).toBe('cancelled');
    expect((await follow(next)).at(-1)).toMatchObject({
      state: 'failed',
      error: { message: expect.stringMatching(/ones\.txt.*line 3/) },
    });
    await call('GET', '/v1/models/endless', undefined, 404);
  });

  it.skipIf(!existsSync(MORWIKI))('encloses the MOR Wiki thermal block', async () => {
    const { call, follow, solve } = running();
    const form = new FormData();
    for (const name of await readdir(MORWIKI)) {
      if (!/\.(yaml|gz)$/.test(name)) continue;
      const field = name === 'problem.yaml' ? 'problem' : 'file';
      form.append(field, new Blob([await readFile(MORWIKI + name)]), name);
    }
    const job = (await follow(await call('POST', '/v1/jobs', form, 202))).at(-1);
    expect(job.state, job.error?.message).toBe('succeeded');

    const { truth, parameters, outputs } = JSON.parse(
      await readFile(`${MORWIKI}truth.json`, 'utf8'),
    );
    expect(truth.length).toBeGreaterThan(0);
    for (const { mu, outputs: values } of truth) {
      const at = Object.fromEntries(parameters.map(({ name }, i) => [name, mu[i]]));
      const exact = Object.fromEntries(outputs.map((name, i) => [name, values[i]]));
      expectEnclosed(await solve(job.model, at), exact, 1e-4);
    }
  });
}
