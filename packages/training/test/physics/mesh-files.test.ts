// From a Gmsh file to a solution, which the elements hold exactly.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FORMATS, SQUARE, writeGmsh } from '../../../mesh/test/gmsh-files.ts';
import { refusal } from '../../../problem/test/problems.ts';
import { build, outputsAt } from './documents.ts';

const [wall, lower, upper] = SQUARE.entities;

/** With a node in no cell, a z column, a clockwise cell, and entities in two groups and in none. */
const AWKWARD = {
  ...SQUARE,
  parametric: true,
  nodes: { 3: [0, 0, 2], 5: [9, 9, 2], 10: [1, 0, 2], 11: [1, 1, 2], 700: [0, 1, 2] },
  entities: [
    { ...wall, groups: [1, 2] },
    { ...lower, groups: [1, 7], elements: [[10, 3, 11]] },
    { ...upper, groups: [] },
  ],
};

const heated = (bytes, boundary = 'left wall') =>
  build(
    `
mesh: { file: part.msh }
physics: { type: diffusion, source: 2 * a, boundaries: { ${boundary}: { value: 0 } } }
outputs: { all: { integral: u }, part: { integral: u, over: [lower, 7] } }`,
    { files: { 'part.msh': bytes } },
  );

describe.each(FORMATS)('an awkward file of %j', (format) => {
  const bytes = writeGmsh(AWKWARD, format);

  test.each(['left wall', 1, 2])('gives u = a x (2 − x), held at %s', (boundary) => {
    const saved = format.binary ? bytes : Buffer.from(String(bytes).replaceAll('\n', '\r\n'));
    const { all, part } = outputsAt(heated(saved, boundary), [1.5]);
    expect(all).toBeCloseTo(1, 12);
    expect(part).toBeCloseTo(0.625, 12);
  });

  test('lists its groups when one is misspelt', () => {
    expect(refusal(() => heated(bytes, 'left_wall'))).toMatch(/valid: left wall, 2, otherwise/);
  });
});

test('a region moves by its map', () => {
  const system = build(
    `
mesh: { file: part.msh, maps: { lower: [a * x, y + x], 7: [a * x, y + x] } }
physics: { type: diffusion, boundaries: { left wall: { value: 0 }, otherwise: { flux: n_x } } }
outputs: { all: { integral: u } }`,
    { files: { 'part.msh': writeGmsh(SQUARE, FORMATS[0]) } },
  );
  expect(outputsAt(system, [1.5]).all).toBeCloseTo(1.5 ** 2 / 2, 12);
});

const DATA = join(import.meta.dirname, '../../../../../shared/data');
const paths = existsSync(DATA) ? readdirSync(DATA, { recursive: true }) : [];

test.each(paths.filter((path) => path.endsWith('.msh')))('%s passes the patch test', (path) => {
  const system = build(
    `
mesh: { file: part.msh }
physics:
  type: diffusion
  element: P1
  boundaries: { otherwise: { transfer: 1, ambient: a * x - y, flux: a * n_x - n_y } }
outputs: { speed: { mean: u_x }, slip: { mean: (u_x - a)^2 + (u_y + 1)^2 } }`,
    { files: { 'part.msh': readFileSync(join(DATA, path)) } },
  );
  const { speed, slip } = outputsAt(system, [1.5]);
  expect(speed).toBeCloseTo(1.5, 7);
  expect(slip).toBeCloseTo(0, 9);
});
