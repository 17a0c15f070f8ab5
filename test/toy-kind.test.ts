// A new physics and a new kind of model need nothing but their rows in the tables. Here the physics is
// a lump that settles at k² + 1, and its model interpolates a line through the ends of the range.
import { evaluate } from '@ritz/expression';
import { loadModel } from '@ritz/library';
import { Derivatives, ModelData } from '@ritz/model';
import { checkModelFile, KINDS } from '@ritz/online';
import { parseDocument, ProblemDocument } from '@ritz/problem/document';
import { trainModel, verifyModel } from '@ritz/training';
import Type from 'typebox';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { BUILDERS } from '../packages/problem/src/physics/builders.ts';
import { PHYSICS } from '../packages/problem/src/physics/table.ts';
import { REDUCTORS } from '../packages/training/src/reductors.ts';
import { openApi } from '../services/api/test/api.ts';

const lump = {
  schema: Type.Object({ type: Type.Literal('lump'), level: Type.String() }),
  unknowns: [],
  read: ({ level }, formula) => formula(level, ['physics', 'level']),
};

const buildLump = (physics, { formula }) => ({
  kind: 'line',
  unknowns: 1,
  outputs: [{ name: 'level' }],
  level: lump.read(physics, formula),
});

/** Its bound holds for a second derivative of at most 2. */
function lineSurrogate({ parameters, guarantee, ends: [first, last] }) {
  const [{ min, max }] = parameters;
  const derivatives = new Derivatives(1);
  const [value, bound] = [derivatives.jet(), derivatives.jet()];
  const output = { name: 'level', value, bound, evaluate: () => output };
  const slope = (last - first) / (max - min);
  return {
    ...{ parameters, guarantee, derivatives, size: 1, work: 1, outputs: [output] },
    readTargets: () => () => undefined,
    moveTo([k]) {
      value.set([first + slope * (k - min), slope, 0]);
      bound.set([Math.abs((k - min) * (max - k)) + 1e-12, max - min, 2]);
      Object.assign(output, { lower: value[0] - bound[0], upper: value[0] + bound[0] });
    },
  };
}

const line = {
  schemas: {
    data: Type.Object({ ...ModelData.properties, ends: Type.Array(Type.Number()) }),
    field: Type.Object({}),
  },
  check() {},
  checkField() {},
  describe: () => ({ outputs: ['level'], size: 1, stability: { method: 'none' } }),
  open: lineSurrogate,
};

const lineReductor = {
  start({ level, parameters: [{ min, max }] }) {
    const ends = [];
    const basis = {
      tolerance: 1e-6,
      isFull: () => ends.length === 2,
      estimate: () => ({ bound: 2 - ends.length, need: 2 - ends.length }),
      extend: (point) => ends.push(evaluate(level, point)) > 0,
    };
    return {
      facts: { unknowns: 1, guarantee: 'estimate' },
      sampling: { samples: [[min], [max]], fresh: () => [] },
      goals: () => ({ bases: [basis], others: [] }),
      size: () => ends.length,
      finish: () => ({ data: { ends }, field: {}, warnings: [] }),
    };
  },
  truth:
    ({ level }) =>
    (point) => ({
      outputs: { level: evaluate(level, point) },
      state: { norm: 0, error: 0, bound: 0 },
    }),
};

let bytes;
beforeAll(() => {
  PHYSICS.lump = lump;
  // The schema has read the table already.
  ProblemDocument.properties.physics.anyOf.push(lump.schema);
  BUILDERS.lump = buildLump;
  REDUCTORS.set('line', lineReductor);
  KINDS.set('line', line);
  const document = parseDocument(`
version: 1
name: toy
parameters: [{ name: k, min: 1, max: 3 }]
geometry: { regions: { all: { outline: { rectangle: [[0, 0], [1, 1]] } } } }
physics: { type: lump, level: k^2 + 1 }`);
  bytes = trainModel({ document, files: new Map() }, () => {});
});
afterAll(() => {
  delete PHYSICS.lump;
  ProblemDocument.properties.physics.anyOf.pop();
  delete BUILDERS.lump;
  REDUCTORS.delete('line');
  KINDS.delete('line');
});

it('is described, swept, optimized and verified', async () => {
  const model = await loadModel(bytes);
  expect(model.summary).toMatchObject({ kind: 'line', producer: expect.stringMatching(/^\d+\./) });
  const { results } = model.sweep({ points: [{ k: 1 }, { k: 2 }] });
  expect(results.map(({ outputs }) => outputs.level.value)).toEqual([2, 6]);
  const best = model.optimize({ maximize: 'k', subjectTo: [{ expression: 'level', max: 7 }] });
  // The upper bound is −k² + 8 k − 5.
  expect(best.parameters.k).toBeCloseTo(2, 5);
  const report = await verifyModel(await checkModelFile(bytes, 'toy'), { count: 3 }, () => {});
  expect(report.withinBounds).toBe(true);
});

it('is imported and served', async () => {
  const { post } = await openApi();
  expect((await post('/v1/models', Buffer.from(bytes))).json().kind).toBe('line');
  const { outputs } = (await post('/v1/models/toy/gradient', { parameters: { k: 2 } })).json();
  expect(outputs.level.gradient.k.value).toBe(4);
});

it('is refused by name where its kind is not known', async () => {
  KINDS.delete('line');
  await expect(loadModel(bytes)).rejects.toThrow('a model of the kind "line"');
  KINDS.set('line', line);
});
