import { describe, expect, it } from 'vitest';
import { springs } from '../../../test/support/springs.ts';
import { openApi, openApiWithModel, springsFile } from './api.ts';

const problem = springs();
const input = [[0.5, 20]];
const exact = ([k, m]) => Object.values(problem.outputs({ k, m }));

/** Sends JSON with no Content-Type, as some clients do. */
async function openBridge(options?) {
  const api = await openApiWithModel(options);
  const send = (route, body = {}, headers?) =>
    api.post(
      `/umbridge/${route}`,
      Buffer.from(JSON.stringify({ name: 'springs', ...body })),
      headers,
    );
  const ask = async (route, body?) => {
    const reply = await send(route, body);
    expect(reply.statusCode, reply.body).toBe(200);
    return reply.json();
  };
  return { ...api, send, ask };
}

function expectFailure(reply, type, message, status = 400) {
  expect(reply.json()).toEqual({ error: { type, message: expect.stringMatching(message) } });
  expect(reply.statusCode).toBe(status);
}

/** The closed form's derivative along `direction`, by central differences. */
const along = (f, direction) => (point) => {
  const at = (step) => f(point.map((x, i) => x + step * direction[i]));
  return (at(1e-4) - at(-1e-4)) / 2e-4;
};
const near = (values) => ({ output: values.map((value) => expect.closeTo(value, 5)) });
const axes = [
  [1, 0],
  [0, 1],
];

it('lists each name once, newest first', async () => {
  const { get, catalog } = await openApi();
  expect((await get('/umbridge/Info')).json()).toEqual({ protocolVersion: 1, models: [] });
  for (const options of [{}, { force: 2 }, { name: 'other' }])
    await catalog.add(springsFile(options));
  expect((await get('/umbridge/Info')).json().models).toEqual(['other', 'springs']);
});

it('describes a model, by name or id', async () => {
  const { ask, id } = await openBridge();
  expect(await ask('ModelInfo', { name: id })).toEqual({
    support: { Evaluate: true, Gradient: true, ApplyJacobian: true, ApplyHessian: true },
  });
  expect(await ask('InputSizes')).toEqual({ inputSizes: [2] });
  for (const config of [undefined, {}, null, []]) {
    expect(await ask('OutputSizes', { config })).toEqual({ outputSizes: [2, 2] });
  }
  expect(await ask('OutputSizes', { config: { outputs: ['first'] } })).toEqual({
    outputSizes: [1, 1],
  });
});

it('gives values, and then bounds that hold', async () => {
  const { ask } = await openBridge();
  const whole = await ask('Evaluate', { input });
  expect(whole).toEqual({
    output: [near(exact(input[0])).output, [expect.any(Number), expect.any(Number)]],
  });
  const config = { size: 2, outputs: ['first', 'total'] };
  const [values, bounds] = (await ask('Evaluate', { input, config })).output;
  exact(input[0])
    .toReversed()
    .forEach((value, k) => {
      expect(Math.abs(values[k] - value)).toBeLessThanOrEqual(bounds[k]);
      expect(bounds[k]).toBeGreaterThan(whole.output[1][1 - k]);
    });
});

it('gives the derivatives of the closed form', async () => {
  const { ask } = await openBridge();
  const [sens, vec] = [
    [2, -300],
    [0.3, -7],
  ];
  const weighted = (point) => sens[0] * exact(point)[0] + sens[1] * exact(point)[1];
  const request = { input, outWrt: 0 };
  expect(await ask('Gradient', { ...request, inWrt: 0, sens })).toEqual(
    near(axes.map((axis) => along(weighted, axis)(input[0]))),
  );
  expect(await ask('ApplyJacobian', { ...request, inWrt: 0, vec })).toEqual(
    near([0, 1].map((k) => along((point) => exact(point)[k], vec)(input[0]))),
  );
  const hessian = { ...request, inWrt1: 0, inWrt2: 0, vec };
  expect(await ask('ApplyHessian', { ...hessian, sens })).toEqual(
    near(axes.map((axis) => along(along(weighted, vec), axis)(input[0]))),
  );
  const ofOne = await ask('ApplyHessian', {
    ...hessian,
    sens: 1,
    config: { outputs: ['total'] },
  });
  expect(ofOne).toEqual(await ask('ApplyHessian', { ...hessian, sens: [1, 0] }));
});

it.each(['application/json', 'text/plain', 'application/x-www-form-urlencoded'])(
  'reads a body sent as %s',
  async (type) => {
    const { send } = await openBridge();
    expect((await send('InputSizes', {}, { 'content-type': type })).json()).toEqual({
      inputSizes: [2],
    });
  },
);

describe('errors', () => {
  it('name an unknown model before any other fault', async () => {
    const { send } = await openBridge();
    const routes = 'ModelInfo InputSizes OutputSizes Evaluate Gradient ApplyJacobian ApplyHessian';
    for (const route of routes.split(' ')) {
      const reply = await send(
        route,
        { name: 'spring', config: 3 },
        { 'content-type': 'application/json' },
      );
      expectFailure(reply, 'ModelNotFound', /did you mean "springs"/);
    }
  });

  it('name the field at fault', async () => {
    const { send, post } = await openBridge();
    const first = { input, inWrt: 0, outWrt: 0 };
    for (const [route, body, message] of [
      ['Evaluate', {}, /"input" is missing/],
      ['Evaluate', { input: [[1, 1], [1]] }, /has 2 vectors/],
      ['Evaluate', { input: [[1]] }, /input\[0\]: its length is 1, not 2.* k, m/],
      ['Evaluate', { input: [[1, null]] }, /input\[0\]\[1\]: must be a number/],
      ['Evaluate', { input: [[1, 0]] }, /input\.m is 0, outside/],
      ['Evaluate', { input, config: { siz: 2 } }, /config: .*"size"/],
      ['OutputSizes', { config: { outputs: ['totl'] } }, /did you mean "total"/],
      ['Gradient', { ...first, sens: [1] }, /sens: its length is 1/],
      ['Gradient', { ...first, sens: [1, 1], inWrt: 1 }, /inWrt: must be 0/],
      ['Gradient', { ...first, sens: [1, 1], outWrt: 2 }, /outWrt: must be 0 or 1/],
      ['ApplyJacobian', { ...first, vec: [1, 2, 3] }, /vec: its length is 3/],
      ['Gradient', { ...first, input: [[0.1, 0.1]], sens: [1e308, 1e308] }, /overflow/],
    ]) {
      expectFailure(await send(route, body), 'InvalidInput', message);
    }
    expectFailure(
      await post('/umbridge/Evaluate', Buffer.from('{')),
      'InvalidInput',
      /not valid JSON/,
    );
    expectFailure(await post('/umbridge/Evaluate'), 'InvalidInput', /"name" is missing/);
    const ofBounds = await send('Gradient', { ...first, sens: [1, 1], outWrt: 1 });
    expectFailure(ofBounds, 'UnsupportedFeature', /bounds have no derivatives/);
  });
});

describe('on a server with keys', () => {
  const keys = [{ role: 'query', secret: 'a-key' }];

  it('needs one', async () => {
    const { send, get } = await openBridge({ policy: { keys } });
    expectFailure(await get('/umbridge/Info'), 'Unauthorized', /needs an API key/, 401);
    expectFailure(await send('Evaluate', { input }), 'Unauthorized', /needs an API key/, 401);
    expect((await send('Evaluate', { input }, { authorization: 'Bearer a-key' })).statusCode).toBe(
      200,
    );
  });

  it('may be opened to all, which opens no other route', async () => {
    const { ask, get } = await openBridge({ policy: { keys, umbridgeAnonymous: true } });
    expect((await ask('Evaluate', { input })).output).toHaveLength(2);
    expect((await get('/umbridge/Info')).statusCode).toBe(200);
    expect((await get('/v1/models')).statusCode).toBe(401);
  });
});
