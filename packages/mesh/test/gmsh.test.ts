import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { InputError } from '@ritz/errors';
import { describe, expect, test } from 'vitest';
import { readMesh } from '../src/index.ts';
import { FORMATS, SQUARE, writeGmsh } from './gmsh-files.ts';

const LIMITS = { fileBytes: 2 ** 24, cells: 10_000 };

function read(bytes, limits = LIMITS) {
  const { mesh, warnings } = readMesh(Buffer.from(bytes), 'part.msh', limits);
  const lists = (groups) =>
    Object.fromEntries([...groups].map(([name, list]) => [name, [...list]]));
  return {
    dimension: mesh.dimension,
    points: [...mesh.points],
    cells: [...mesh.cells],
    regions: lists(mesh.regions),
    boundaries: lists(mesh.boundaries),
    aliases: [...mesh.aliases.regions, ...mesh.aliases.boundaries],
    warnings,
  };
}

const EXPECTED = {
  dimension: 2,
  points: [0, 0, 1, 0, 1, 1, 0, 1],
  cells: [0, 1, 2, 0, 2, 3],
  regions: { lower: [0], 7: [1] },
  boundaries: { 'left wall': [0, 3] },
  aliases: [
    ['1', 'lower'],
    ['1', 'left wall'],
  ],
  warnings: [],
};

const [wall, lower, upper] = SQUARE.entities;
const only = (type, ...elements) => ({ entities: [{ dimension: 2, type, groups: [1], elements }] });
const withNodes = (nodes) => ({ nodes: { ...SQUARE.nodes, ...nodes } });

describe.each(FORMATS)('%j', (format) => {
  const file = (changes = {}) => writeGmsh({ ...SQUARE, ...changes }, format);

  test('reads gaps in node numbers, names with spaces, and groups by name and number', () => {
    expect(read(file())).toEqual(EXPECTED);
    expect(read(gzipSync(file()))).toEqual(EXPECTED);
  });

  test("drops a node in no cell, such as an arc's centre", () => {
    const centre = { dimension: 0, type: 15, groups: [4], elements: [[5]] };
    const changes = { ...withNodes({ 5: [9, 9, 9] }), entities: [centre, ...SQUARE.entities] };
    expect(read(file(changes))).toEqual(EXPECTED);
  });

  test('reads parametric nodes', () => {
    expect(read(file({ parametric: true }))).toEqual(EXPECTED);
  });

  test('drops the z of a plane mesh', () => {
    const nodes = { 3: [0, 0, 2], 10: [1, 0, 2], 11: [1, 1, 2], 700: [0, 1, 2] };
    expect(read(file({ nodes }))).toEqual(EXPECTED);
  });

  test('turns clockwise cells round', () => {
    const entities = [wall, { ...lower, elements: [[10, 3, 11]] }, upper];
    expect(read(file({ entities }))).toEqual(EXPECTED);
  });

  test('reads an entity in two groups, or in none', () => {
    const entities = [
      { ...wall, groups: [1, 2] },
      { ...lower, groups: [1, 7] },
      { ...upper, groups: [] },
    ];
    const { cells, regions, boundaries } = read(file({ entities }));
    expect(cells).toEqual(EXPECTED.cells);
    expect(regions).toEqual({ lower: [0], 7: [0] });
    expect(boundaries).toEqual({ 'left wall': [0, 3], 2: [0, 3] });
  });

  test('splits a quadrilateral along a diagonal inside it', () => {
    const { cells, regions, warnings } = read(
      file({ ...withNodes({ 10: [0.4, 0.6, 0] }), ...only(3, [3, 10, 11, 700]) }),
    );
    expect(cells).toEqual([1, 2, 3, 1, 3, 0]);
    expect(regions).toEqual({ lower: [0, 1] });
    expect(warnings).toEqual(['part.msh: 1 quadrilaterals were split into triangles']);
  });

  test('takes the corners of curved cells', () => {
    const nodes = withNodes({ 20: [0.5, -0.1, 0], 21: [1, 0.5, 0], 22: [0.5, 0.5, 0] });
    const { points, warnings } = read(file({ ...nodes, ...only(9, [3, 10, 11, 20, 21, 22]) }));
    expect(points).toEqual([0, 0, 1, 0, 1, 1]);
    expect(warnings[0]).toMatch(/only their corners are used/);
  });

  test('reads tetrahedra, with triangles as boundaries', () => {
    const entities = [
      wall,
      lower,
      { dimension: 3, type: 4, groups: [5], elements: [[10, 3, 11, 700]] },
    ];
    expect(read(file({ ...withNodes({ 700: [0, 0, 1] }), entities }))).toMatchObject({
      dimension: 3,
      cells: [0, 1, 2, 3],
      regions: { 5: [0] },
      boundaries: { lower: [0, 1, 2] },
    });
  });

  test('warns of boundaries off the cells, and of cells that are not joined', () => {
    const entities = [wall, lower, { ...upper, elements: [[4, 11, 700]] }];
    const { boundaries, warnings } = read(file({ ...withNodes({ 4: [0, 0, 0] }), entities }));
    expect(boundaries).toEqual({});
    expect(warnings.join()).toMatch(
      /"left wall" are not sides of any cell.*"lower" and "7" touch.*not joined/,
    );
  });

  test.each([
    [withNodes({ 10: [0.5, 0.5, 0] }), /element 2, at \(0, 0\), has zero area/],
    [withNodes({ 10: [0.2, 0.8, 0] }), /elements 2 and 3 overlap/],
    [withNodes({ 10: [1, 0, 1] }), /no tetrahedra, and the triangles do not have one z/],
    [withNodes({ 10: [NaN, 0, 0] }), /not finite|expected a coordinate but found "NaN"/],
    [only(5, [3, 10, 11, 700, 3, 10, 11, 700]), /element 1, at \(0, 0, 0\), is flat, tangled/],
    [only(140, [3, 10, 11, 700]), /trihedra \(Gmsh type 140\) are not supported/],
    [only(2, [3, 10, 12]), /element 1 has node 12, which is not in \$Nodes/],
    [{ entities: [wall] }, /no triangles or tetrahedra.*Physical Surface/],
  ])('refuses fault %#', (changes, message) => {
    expect(() => read(file(changes))).toThrow(message);
  });

  test('refuses more cells than the limit', () => {
    const limits = { ...LIMITS, cells: 1 };
    expect(() => read(file(), limits)).toThrow(/limit/);
  });

  test('refuses a file that is cut off anywhere', () => {
    const whole = file();
    const elements = whole.indexOf('$Elements') + 10;
    for (let length = 0; length < whole.length - 1; length++) {
      const cut = () => read(whole.subarray(0, length));
      expect(cut).toThrow(length > elements ? /truncated/ : InputError);
    }
  });

  test('reads or refuses a file with any byte damaged', () => {
    const whole = file();
    for (let k = 0; k < 2 * whole.length; k++) {
      try {
        read(whole.with(k >> 1, k % 2 ? 0x39 : 0xff));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }
  });
});

describe('text files', () => {
  const [old, current] = [2.2, 4.1].map((version) =>
    String(writeGmsh(SQUARE, { version, binary: false })),
  );

  test.each([old, current])('are read however they were saved (%#)', (text) => {
    const commented = text.replace('$Nodes', '$Comments\n$ 1 2\n$EndComments\n\n$Nodes');
    const saved = [
      text.replaceAll('\n', '\r\n'),
      `\ufeff${text}`,
      Buffer.from(text, 'utf16le'),
      commented,
      text.trim(),
    ];
    for (const bytes of saved) expect(read(bytes)).toEqual(EXPECTED);
    for (const encoding of ['utf8', 'latin1']) {
      const { regions } = read(Buffer.from(text.replace('lower', 'entrée'), encoding));
      expect(regions).toHaveProperty('entrée');
    }
  });

  test('may be partitioned', () => {
    const partitions = [
      '$PartitionedEntities',
      '2',
      '0',
      '0 1 1 0',
      '8 2 2 2 1 2 0 0 0 1 1 1 1 1 0',
      '9 2 2 1 1 0 0 0 1 1 1 1 1 0',
      '$EndPartitionedEntities',
      '$Nodes',
    ];
    const text = current
      .replace('$Nodes', partitions.join('\n'))
      .replace('\n2 2 2 1\n', '\n2 9 2 1\n');
    expect(read(text)).toEqual(EXPECTED);
  });

  test.each([
    [old.replace('$Nodes\n4', '$Nodes\n4000000000'), /line 10: .*truncated.*4000000000 nodes/],
    [old.replace('$Nodes\n4', '$Nodes\n-4'), /the number of nodes is -4/],
    [old.replace('$Nodes\n4', '$Nodes\n5'), /line 15: .*the section's count is wrong/],
    [old.replace('$Nodes\n4', '$Nodes\n3'), /expected \$EndNodes but found "700"/],
    [old.replace('\n10 1 0 0', '\n3 1 0 0'), /node 3 is defined twice/],
    [old.replace('\n10 1 0 0', '\n10 1,5 0 0'), /decimal point/],
    [current.replace('4.1 0', '4 0'), /version 4 is not supported; save the mesh as version 4.1/],
    ['Point(1) = {0, 0, 0};', /part.msh, line 1: this is not a Gmsh mesh/],
  ])('are refused with the line and the cause (%#)', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

const DATA = join(import.meta.dirname, '../../../../shared/data');

test.skipIf(!existsSync(DATA))("reads other people's meshes", () => {
  const paths = readdirSync(DATA, { recursive: true }).filter((path) => path.endsWith('.msh'));
  const meshes = new Map(paths.map((path) => [path, read(readFileSync(join(DATA, path)))]));
  for (const { cells, points, dimension } of meshes.values()) {
    expect(new Set(cells).size).toBe(points.length / dimension);
  }
  const [old, current] = ['2.2', '4.1'].map((v) => meshes.get(`msh-meshio/insulated-${v}.msh`));
  expect(old.cells).toHaveLength(3 * 111);
  expect(current).toEqual(old);
});
