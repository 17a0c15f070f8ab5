import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { encodeModelFile } from '@ritz/model';
import { checkModelFile } from '@ritz/online';
import { answersOf, fieldToVtu } from '@ritz/operations';
import { beforeAll, expect, test } from 'vitest';
import { temporaryFolder } from '../../../../test/servers/folder.ts';
import { chunks } from '../../../problem/test/shapes.ts';
import { verify } from '../../src/index.ts';
import { build, trained } from '../physics/documents.ts';

const PYTHON = '/usr/bin/python3';
const hasMeshio = spawnSync(PYTHON, ['-c', 'import meshio']).status === 0;
const READ_VTU = `
import json, sys, meshio
print(json.dumps({name: own.tolist() for name, own in meshio.read(sys.argv[1]).point_data.items()}))`;

const wedge = (training) =>
  build(`
box: { a: [2.9, 3.1] }
geometry:
  regions:
    wedge:
      outline: [[1, 0], { to: [a, 0], boundary: bed }, { to: [3, 2.1], boundary: rim }, { to: [1, 0.7], boundary: mirror }]
mesh: { size: 1.5, grading: 1 }
physics:
  type: elasticity
  plane: strain
  modulus: 200
  poisson: 0.3
  boundaries: { mirror: symmetry, bed: { spring: 300 }, rim: { pressure: 1 } }
outputs: { push: { mean: ux, over: rim }, held: { quantity: reaction, over: mirror, along: [1, 0] } }
training: { samples: 20, ${training} }`);
const source = { document: { name: 'test' }, files: new Map() };
const fileOf = ({ model, field }) =>
  checkModelFile(encodeModelFile({ producer: '0', model, field, source }).bytes, 'm.ritz');
const query = { parameters: { a: 3.07 } };
let subject;

beforeAll(() => {
  subject = trained(wedge('maxSize: 3'));
  expect(subject.model.stability.method).toBe('korn');
});

test('a model of one cell, or of several, answers from its file as it did, with true bounds', async () => {
  const cut = trained(wedge('maxSize: 2, maxCells: 3, tolerance: 1e-6'));
  expect(cut.model.kind).toBe('local');
  for (const own of [subject, cut]) {
    const file = await fileOf(own);
    const answers = answersOf('id', file.model);
    expect(answers.gradient(query)).toEqual(own.answers.gradient(query));
    expect(answers.field(query, await file.readField())).toEqual(
      own.answers.field(query, own.field),
    );
    expect(verify(own, { count: 4 }).withinBounds).toBe(true);
  }
});

test.each([
  ['a block of no piece', ({ stability }) => (stability.blocks[0].piece = 99)],
  ['a link to no block', ({ stability }) => (stability.links[0].ends[0].block = 99)],
  ['a link to no spring', ({ stability }) => (stability.links[0].rows[0].spring = 99)],
  ['a short tangent', ({ stability }) => stability.links[0].ends[0].tangent.pop()],
  ['a spring along no axis', ({ stability }) => (stability.springs[0].axis = 2)],
  ['a short map', ({ stability }) => stability.pieces[0].entries.pop()],
  [
    'a modulus that is code',
    ({ stability }) => (stability.pieces[0].entries[0] = 'process.exit()'),
  ],
  ['pieces that turn, and no blocks', ({ stability }) => (stability.blocks = stability.links = [])],
  ['a negative slack', ({ stability }) => (stability.slack[0] = -1)],
  ['a short centre', ({ stability }) => stability.centre.pop()],
  ['a cell of no piece', (_, { solid }) => (solid.pieces[0] = 99)],
  ['a frame past the unknowns', (_, { solid }) => (solid.frames.column[0] = 1e6)],
  ['too few materials', (_, { solid }) => solid.materials.pop()],
  ['too few scales', (_, { solid }) => solid.scales.pop()],
])('a file with %s is refused', async (_, spoil) => {
  const { model, field } = structuredClone({ model: subject.model, field: subject.field });
  spoil(model, field.mesh);
  await expect(fileOf({ model, field }).then((file) => file.readField())).rejects.toThrow(
    /damaged/,
  );
});

test.skipIf(!hasMeshio && !process.env.CI)(
  'meshio reads the displacement and the stress',
  async () => {
    const answer = subject.answers.field(query, subject.field);
    const path = `${await temporaryFolder()}/wedge.vtu`;
    writeFileSync(path, fieldToVtu(answer, query.parameters));
    const read = JSON.parse(execFileSync(PYTHON, ['-c', READ_VTU, path], { encoding: 'utf8' }));
    const { displacement, stress, vonMises } = answer.fields;
    const same = (values) => JSON.parse(JSON.stringify(values, (_, x) => (x === 0 ? 0 : x)));
    expect(same(read.displacement)).toEqual(
      same(chunks(displacement.values, 2).map((u) => [...u, 0])),
    );
    expect(same(read.stress)).toEqual(same(chunks(stress.values, 6)));
    expect(read.vonMises.flat()).toEqual(vonMises.values);
    expect(read['vonMises.bound'].flat()).toEqual(vonMises.bounds);
  },
);
