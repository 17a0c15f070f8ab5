import {
  ErrorBoundAnswer,
  FieldAnswer,
  GradientAnswer,
  OptimizeAnswer,
  SolveAnswer,
} from '@ritz/model';
import { trainModel } from '@ritz/training';
import { decode } from 'cborg/extended';
import { expect, it } from 'vitest';
import { expectEnclosed, plate, springs } from '../../../../test/support/springs.ts';
import { expectProblem, expectReply, openApi, openApiWithModel } from '../api.ts';

const exact = springs();
const parameters = { k: 0.3, m: 40 };

it('solves, with the options of a query', async () => {
  const { ask, id } = await openApiWithModel();
  const answer = expectReply(await ask('solve', { parameters }), SolveAnswer);
  expect(answer.model).toBe(id);
  expectEnclosed(answer, exact.outputs(parameters));

  const small = (await ask('solve', { parameters, outputs: ['first'], size: 2 })).json();
  expect(small.size).toBe(2);
  expectEnclosed(small, { first: exact.outputs(parameters).first }, Infinity);
  expect((await ask('solve', { parameters, tolerance: 0.1 })).json().toleranceMet).toBe(true);
});

it('gives derivatives', async () => {
  const { ask } = await openApiWithModel();
  const answer = expectReply(await ask('gradient', { parameters, hessian: true }), GradientAnswer);
  const { gradient, hessian } = answer.outputs.first;
  expect(Math.abs(gradient.k.value - exact.slope(parameters))).toBeLessThanOrEqual(
    gradient.k.bound,
  );
  expect(Object.keys(hessian.k)).toEqual(['k', 'm']);
});

it('gives the field, with the bound that error-bound has', async () => {
  const { ask } = await openApiWithModel();
  const { state } = expectReply(await ask('field', { parameters }), FieldAnswer).fields;
  expect(state.values).toEqual(exact.state(parameters).map((u) => expect.closeTo(u, 6)));
  const bounds = expectReply(await ask('error-bound', { parameters }), ErrorBoundAnswer);
  expect(bounds.state).toMatchObject({ norm: state.norm, bound: state.normBound });
});

it('gives the same field as CBOR, with typed arrays', async () => {
  const { post } = await openApi();
  const file = Buffer.from(trainModel({ ...plate(0.3), files: new Map() }, () => {}));
  await post('/v1/models', file, { 'content-type': 'application/octet-stream' });
  const [json, cbor] = await Promise.all(
    ['*/*', 'application/cbor'].map((accept) =>
      post('/v1/models/plate/field', { parameters: { bi: 1.5 } }, { accept }),
    ),
  );
  expect(cbor.headers['content-type']).toBe('application/cbor');
  const answer = decode(new Uint8Array(cbor.bytes));
  expect(answer.fields.state.values).toBeInstanceOf(Float64Array);
  expect(answer.mesh.cells).toBeInstanceOf(Int32Array);
  const asList = (_, value) => (ArrayBuffer.isView(value) ? [...value] : value);
  expect(JSON.stringify(answer, asList)).toBe(json.body);
});

it('says why a model from matrices has no VTU', async () => {
  const { ask } = await openApiWithModel();
  expectProblem(await ask('field', { parameters }, { accept: 'model/vnd.vtu' }), 406, /mesh/);
  const fallback = await ask('field', { parameters }, { accept: 'model/vnd.vtu, */*;q=0.1' });
  expectReply(fallback, FieldAnswer);
});

it('optimizes', async () => {
  const { ask } = await openApiWithModel();
  const target = exact.outputs(parameters).first;
  const request = { minimize: `(first / ${target} - 1)^2`, fixed: { m: parameters.m } };
  const answer = expectReply(await ask('optimize', request), OptimizeAnswer);
  expect(answer.parameters).toEqual({ k: expect.closeTo(parameters.k, 2), m: parameters.m });
});

it.each([
  [undefined, /"parameters" is missing/],
  [{ parameters: { k: null, m: 1 } }, /parameters\.k: must be a number, not null/],
  [{ parameters: { k: true, m: 1 } }, /parameters\.k: must be a number, not true/],
  [{ parameters: { k: '1', m: 1 } }, /parameters\.k: must be a number, not the string/],
  [{ parameters: { kk: 1, m: 1 } }, /"kk"; did you mean "k"/],
  [{ parameters: { k: 1 } }, /\bm\b/],
  [{ parameters: { k: 1e9, m: 1 } }, /parameters\.k.*outside/],
  [{ parameters, output: ['total'] }, /"output"; did you mean "outputs"/],
  [{ parameters, outputs: 'total' }, /outputs: must be a list/],
  [{ parameters, outputs: ['totl'] }, /did you mean "total"/],
  [{ parameters, size: 999 }, /size/],
  [{ parameters, hessian: true }, /unknown key "hessian"/],
])('refuses %j', async (query, detail) => {
  expectProblem(await (await openApiWithModel()).ask('solve', query), 422, detail);
});
