// What a heated structure's model can do beyond a solve.
import { readFileSync } from 'node:fs';
import { encodeModelFile } from '@ritz/model';
import { checkModelFile } from '@ritz/online';
import { answersOf } from '@ritz/operations';
import { beforeAll, expect, test } from 'vitest';
import { temporaryFolder } from '../../../../test/servers/folder.ts';
import { hasPeers, runPeer } from '../../../../test/servers/peers.ts';
import { chunks } from '../../../problem/test/shapes.ts';
import { FullProblem, verify } from '../../src/index.ts';
import { minus } from '../physics/direct.ts';
import { build, outputsAt, trained } from '../physics/documents.ts';
import { PRINTED, readResults } from './calculix.ts';

const block = (training, { layers = '', plane = 'plane: stress' } = {}) =>
  build(`
box: { a: [1, 3], hot: [50, 150] }
geometry:
  regions:
    soft: { outline: { rectangle: [[0, 0], [2, 1]], boundary: { left: wall } } }
    hard: { outline: { rectangle: [[2, 0], [2 + a, 1]], boundary: { right: tip } } }
  ${layers}
mesh: { size: 1.5, grading: 1 }
physics:
  type: elasticity
  ${plane}
  poisson: 0.3
  stressFree: 20
  regions: { soft: { modulus: 70, expansion: 2e-5 }, hard: { modulus: 200, expansion: 1e-5 } }
  boundaries: { wall: clamped }
  heat:
    regions: { soft: { conductivity: 3 } }
    boundaries: { wall: { value: hot }, tip: { value: 30 } }
outputs: { push: { mean: ux, over: tip }, worst: { max: mises, over: hard } }
training: { samples: 20, ${training} }`);
const source = { document: { name: 'test' }, files: new Map() };
const fileOf = ({ model, field }) =>
  checkModelFile(encodeModelFile({ producer: '0', model, field, source }).bytes, 'm.ritz');
const parameters = { a: 2.6, hot: 140 };
let subject;

beforeAll(() => {
  subject = trained(block('tolerance: 1e-4'));
});

test('a model of one cell, or of several, answers from its file as it did, with true bounds', async () => {
  const cut = trained(block('maxSize: 2, maxCells: 3, tolerance: 1e-6'));
  expect(cut.model.kind).toBe('local');
  for (const own of [subject, cut]) {
    const file = await fileOf(own);
    const answers = answersOf('id', file.model);
    expect(answers.gradient({ parameters })).toEqual(own.answers.gradient({ parameters }));
    expect(answers.field({ parameters }, await file.readField())).toEqual(
      own.answers.field({ parameters }, own.field),
    );
    expect(verify(own, { count: 4 }).withinBounds).toBe(true);
  }
});

test('the temperature is a field with a norm, and has a sensitivity', () => {
  const fields = ['temperature', 'sensitivity.a.temperature'];
  const found = subject.answers.field({ parameters, fields }, subject.field).fields;
  const { norm, normBound, bounds } = found.temperature;
  expect(norm).toBeCloseTo(140, 9);
  expect(normBound).toBe(Math.max(...bounds));
  const full = new FullProblem(subject.system);
  const [after, before] = [1e-5, -1e-5].map((step) => full.solve([2.6 + step, 140]).state);
  const slope = found[fields[1]];
  minus([...after], before)
    .slice(-bounds.length)
    .forEach((change, node) => {
      expect(Math.abs(slope.values[node] - change / 2e-5)).toBeLessThan(slope.bounds[node] + 1e-6);
    });
  expect(slope.normBound).toBeLessThan(0.1 * slope.norm);
});

test('a global optimum is proved', () => {
  const { optimum } = subject.answers.optimize({
    minimize: 'push',
    global: true,
    ranges: { a: { min: 1, max: 1.05 }, hot: { min: 50, max: 55 } },
    gap: 0.01,
  });
  const least = outputsAt(subject.system, [1, 50]).push;
  expect(optimum.lower).toBeLessThanOrEqual(least);
  expect(optimum.upper).toBeGreaterThanOrEqual(least);
  expect(optimum.lower).toBeGreaterThan(0.98 * least);
});

test.each([
  ['one stage', ({ stability }) => stability.stages.pop()],
  [
    'stages within a stage',
    ({ stability }) => (stability.stages[0].stability = structuredClone(stability)),
  ],
  [
    'a short slack',
    ({ stability: { stages } }) => (stages[0].stability.slack = Float64Array.of(0)),
  ],
  [
    'a stage with a term too few',
    ({ stability }) => stability.stages[1].operator.coefficients.pop(),
  ],
  ['a negative coupling', ({ stability }) => (stability.coupling.norms[0] = -1)],
  ['a claim to be definite', (model) => (model.definite = true)],
  ['too few expansions', (_, { solid }) => solid.expansions.pop()],
  ['no expansions', (_, { solid }) => delete solid.expansions],
  ['an expansion of no parameter', (_, { solid }) => (solid.expansions[0][0] = 'b')],
])('a file with %s is refused', async (_, spoil) => {
  const { model, field } = structuredClone({ model: subject.model, field: subject.field });
  spoil(model, field.mesh);
  await expect(fileOf({ model, field }).then((file) => file.readField())).rejects.toThrow(
    /damaged/,
  );
});

test.skipIf(!hasPeers('calculix'))('a 3D block agrees with CalculiX on the same mesh', async () => {
  const layers = 'extrude: [{ thickness: 1, cells: 1 }]';
  const { answers, field } = trained(block('tolerance: 1e-4', { layers, plane: '' }));
  const { mesh, fields } = answers.fieldArrays({ parameters }, field);
  const [points, cells] = [chunks(mesh.points, 3), chunks(mesh.cells, 10)];
  const at = (x, rest) =>
    points.flatMap((own, k) => (Math.abs(own[0] - x) < 1e-9 ? `${k + 1},${rest}` : []));
  const materials = { soft: [70, 2e-5, 3], hard: [200, 1e-5, 1] };
  const deck = [
    '*NODE, NSET=NALL',
    ...points.map((x, k) => [k + 1, ...x.map((own) => own.toExponential(12))].join()),
    ...mesh.regions.flatMap(({ name, cells: members }) => {
      const [modulus, expansion, conductivity] = materials[name];
      return [
        `*ELEMENT, TYPE=C3D10, ELSET=${name}`,
        ...Array.from(members, (k) => [k, ...cells[k]].map((n) => n + 1).join()),
        `*MATERIAL, NAME=${name}\n*ELASTIC\n${modulus}, 0.3\n*EXPANSION, ZERO=20\n${expansion}`,
        `*CONDUCTIVITY\n${conductivity}\n*SOLID SECTION, ELSET=${name}, MATERIAL=${name}`,
      ];
    }),
    '*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, 20',
    '*STEP\n*UNCOUPLED TEMPERATURE-DISPLACEMENT, STEADY STATE\n1, 1\n*BOUNDARY',
    ...[at(0, '1,3'), at(0, '11,11,140'), at(4.6, '11,11,30')].flat(),
    '*NODE FILE\nU, NT\n*END STEP',
  ];
  const folder = await temporaryFolder();
  runPeer('calculix', folder, deck.join('\n'));
  const results = readFileSync(`${folder}/job.frd`, 'utf8');
  for (const [name, key] of Object.entries({ displacement: 'DISP', temperature: 'NDTEMP' })) {
    const theirs = readResults(results, key);
    const { values, bounds, components } = fields[name];
    const largest = Math.max(...theirs.map((own) => Math.hypot(...own)));
    expect(theirs).toHaveLength(points.length);
    chunks(values, components).forEach((own, k) => {
      const gap = Math.hypot(...minus(own, theirs[k]));
      expect(gap, name).toBeLessThan(Math.min(bounds[k], 1e-3 * largest) + PRINTED * largest);
    });
  }
});
