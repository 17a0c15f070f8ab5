import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fieldToVtu } from '@ritz/operations';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { FORMATS, writeGmsh } from '../../../mesh/test/gmsh-files.ts';
import { boxCorners, chunks } from '../../../problem/test/shapes.ts';
import { FullProblem } from '../../src/index.ts';
import { named } from '../oracle.ts';
import { dot, integral, minus, movedMesh } from './direct.ts';
import { build, trained } from './documents.ts';

const PYTHON = '/usr/bin/python3';
const hasMeshio = spawnSync(PYTHON, ['-c', 'import meshio']).status === 0;
const READ_VTU = `
import json, sys, meshio
m = meshio.read(sys.argv[1])
print(json.dumps({
  'type': m.cells[0].type, 'cells': m.cells[0].data.tolist(), 'points': m.points.tolist(),
  'state': m.point_data['state'].ravel().tolist(),
  'cellData': {name: blocks[0].tolist() for name, blocks in m.cell_data.items()},
  'fieldData': {name: value.ravel()[0] for name, value in m.field_data.items()}}))`;

const step = (element, extrude) => `
box: { h: [0.1, 0.9], q: [1, 2] }
geometry:
  regions:
    wide <1> & "2": { outline: { rectangle: [[0, 0], [1, 1]], boundary: { left: inlet } } }
    narrow: { outline: { rectangle: [[1, 0], [2, h]], boundary: { right: outlet } } }
  ${extrude ? 'extrude: [{ thickness: q, cells: 1 }]' : ''}
mesh: { size: ${extrude ? 2 : 0.7}, grading: 1 }
physics:
  type: potential-flow
  element: ${element}
  density: 3
  freeStream: { speed: q, pressure: 5 }
  boundaries: { inlet: { flux: q * y }, outlet: { value: y * h } }
training: { maxSize: 3, samples: 20 }`;

describe.each([
  ['triangle', 'P1', false],
  ['triangle6', 'P2', false],
  ['tetra', 'P1', true],
  ['tetra10', 'P2', true],
])('potential flow on %s', (type, element, extrude) => {
  let subject;
  beforeAll(() => {
    subject = trained(build(step(element, extrude)));
  });

  test('has the full solution within the bounds of every field', () => {
    const { system, answers, field } = subject;
    const problem = new FullProblem(system);
    let sharpest = 0;
    for (const point of [...boxCorners(system).slice(1, 3), [0.45, 1.4]]) {
      const { state } = problem.solve(point);
      const { cells, points } = movedMesh(system, point);
      const axes = [...points[0].keys()];
      const q = point[1];
      const laws = {
        pressure: (square) => 5 + 1.5 * (q * q - square),
        pressureCoefficient: (square) => 1 - square / (q * q),
      };
      const sizes = cells.map((cell) => integral([cell], state, () => 1));
      const means = (f) => cells.map((cell, k) => integral([cell], state, f) / sizes[k]);
      const velocity = axes.map((i) => means((_, __, grad) => -grad[i]));
      const squares = means((_, __, grad) => dot(grad, grad));
      for (const size of [1, 3]) {
        const { fields, mesh } = answers.field({ parameters: named(system, point), size }, field);
        expect(Math.hypot(...minus(mesh.points, points.flat()))).toBeLessThan(1e-12);
        const error = minus(fields.state.values, state);
        const energy = Math.sqrt(integral(cells, error, (_, __, grad) => dot(grad, grad)));
        expect(energy).toBeLessThanOrEqual(fields.velocity.normBound);
        sharpest = Math.max(sharpest, energy / fields.velocity.normBound);
        chunks(fields.velocity.values, axes.length).forEach((own, k) => {
          const gap = Math.hypot(...own.map((entry, i) => entry - velocity[i][k]));
          expect(gap).toBeLessThanOrEqual(fields.velocity.bounds[k]);
        });
        for (const [name, law] of Object.entries(laws)) {
          const { values, bounds, normBound } = fields[name];
          const gaps = values.map((value, k) => Math.abs(value - law(squares[k])));
          gaps.forEach((gap, k) => expect(gap).toBeLessThanOrEqual(bounds[k]));
          expect(dot(gaps, sizes)).toBeLessThanOrEqual(normBound);
        }
      }
    }
    expect(sharpest).toBeGreaterThan(0.7);
  });

  test.skipIf(!hasMeshio && !process.env.CI)('is a VTU file that meshio reads', () => {
    const parameters = { h: 0.3, q: 1.25 };
    const answer = subject.answers.field({ parameters }, subject.field);
    const { mesh, fields } = answer;
    const folder = mkdtempSync(join(tmpdir(), 'ritz-vtu-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const path = join(folder, 'flow.vtu');
    writeFileSync(path, fieldToVtu(answer, parameters));
    const read = JSON.parse(execFileSync(PYTHON, ['-c', READ_VTU, path], { encoding: 'utf8' }));
    const inSpace = (values) => chunks(values, mesh.dimension).map(([x, y, z = 0]) => [x, y, z]);
    expect(read.type).toBe(type);
    expect(read.points).toEqual(inSpace(mesh.points));
    expect(read.cells.flat()).toEqual(mesh.cells);
    expect(read.state).toEqual(fields.state.values);
    expect(read.cellData.velocity).toEqual(inSpace(fields.velocity.values));
    expect(read.cellData['pressure.bound'].flat()).toEqual(fields.pressure.bounds);
    expect(read.fieldData['parameter.h']).toBe(0.3);
    const wide = read.fieldData['region.wide <1> & "2"'];
    const regions = read.cellData.region.flat();
    expect([...regions.keys()].filter((k) => regions[k] === wide)).toEqual(mesh.regions[0].cells);
    // VTK puts a quadratic cell's further nodes on its edges in this order.
    const edges = ['01', '12', '20', '03', '13', '23'];
    for (const cell of read.cells) {
      cell.slice(mesh.dimension + 1).forEach((node, k) => {
        const [a, b] = [...edges[k]].map((corner) => read.points[cell[corner]]);
        read.points[node].forEach((x, i) => expect(x).toBeCloseTo((a[i] + b[i]) / 2, 12));
      });
    }
  });
});

// The elements hold a uniform flow exactly, so the bounds are as small as round-off lets them be.
describe('a uniform flow is within its bounds', () => {
  const channel = (left, right) => ({
    geometry: {
      regions: {
        water: {
          outline: {
            rectangle: [
              [left, 0],
              [right, 1],
            ],
            boundary: { left: 'inlet', right: 'outlet' },
          },
        },
      },
    },
    mesh: { size: 0.5, grading: 1 },
  });
  const halves = {
    nodes: { 1: [0, 0, 0], 2: [1, 0, 0], 3: [2, 0, 0], 4: [0, 1, 0], 5: [1, 1, 0], 6: [2, 1, 0] },
    names: [
      [1, 1, 'inlet'],
      [1, 2, 'outlet'],
      [2, 3, 'near'],
      [2, 4, 'far'],
    ],
    entities: [
      { dimension: 1, type: 1, groups: [1], elements: [[1, 4]] },
      { dimension: 1, type: 1, groups: [2], elements: [[3, 6]] },
      {
        dimension: 2,
        type: 2,
        groups: [3],
        elements: [
          [1, 2, 5],
          [1, 5, 4],
        ],
      },
      {
        dimension: 2,
        type: 2,
        groups: [4],
        elements: [
          [2, 3, 6],
          [2, 6, 5],
        ],
      },
    ],
  };
  const files = { 'halves.msh': writeGmsh(halves, FORMATS[0]) };
  const maps = { near: ['l * x', 'y'], far: ['x + l - 0.9999999', 'y'] };
  const [l, q] = [1.2345678, 1.3];
  const small = 2 * Math.sin(0.5e-7 * l) ** 2;

  test.each([
    ['far from the origin', channel(1e7, '1e7 + l'), { floor: 1e7 * 1e-13 }],
    ['where two maps part a little', { mesh: { file: 'halves.msh', maps } }, {}],
    [
      'if the pressure cancels',
      channel(0, 'l'),
      { pressure: ['1e9 * (1 - cos(1e-7 * l))', 1e9 * small] },
    ],
    [
      'if the density cancels',
      channel(0, 'l'),
      { density: ['1 + 1e9 * (1 - cos(1e-7 * l))', 1 + 1e9 * small] },
    ],
    [
      'if the speed cancels',
      channel(0, 'l'),
      { speed: ['1 + 1e9 * (1 - cos(1e-7 * l))', 1 + 1e9 * small] },
    ],
  ])('%s', (_, shape, { density = [1, 1], speed = [1, 1], pressure = [0, 0], floor = 1e-10 }) => {
    const physics = {
      type: 'potential-flow',
      element: 'P1',
      density: density[0],
      freeStream: { speed: speed[0], pressure: pressure[0] },
      boundaries: { inlet: { flux: 'q' }, outlet: { value: 0 } },
    };
    const training = { maxSize: 3, samples: 20 };
    const box = { l: [1, 2], q: [1, 2] };
    const { answers, field } = trained(build({ box, ...shape, physics, training }, { files }));
    const { fields } = answers.field({ parameters: { l, q } }, field);
    expect(fields.velocity.normBound).toBeLessThan(floor);
    const truths = {
      velocity: [q, 0],
      pressure: [pressure[1] + (density[1] * (speed[1] ** 2 - q * q)) / 2],
      pressureCoefficient: [1 - (q / speed[1]) ** 2],
    };
    for (const [name, truth] of Object.entries(truths)) {
      const { values, bounds } = fields[name];
      chunks(values, truth.length).forEach((own, k) => {
        expect(Math.hypot(...minus(own, truth))).toBeLessThanOrEqual(bounds[k]);
      });
    }
  });
});
