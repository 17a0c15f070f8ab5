import { gzipSync } from 'node:zlib';
import { determinant } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../linalg/src/random.ts';
import { findGroup, missingGroup, readMesh } from '../src/index.ts';
import { ASSEMBLY, PLATE } from './inp-files.ts';

const LIMITS = { fileBytes: 2 ** 20, cells: 10_000 };

function read(text, files = {}, limits = LIMITS) {
  const include = (name) => files[name] && Buffer.from(files[name]);
  return readMesh(Buffer.from(text), 'a.inp', limits, include);
}

/** A region's or a boundary's measure, and then its centroid. */
function moments(mesh, kind, name) {
  const { dimension: d, points, cells } = mesh;
  const members = [...findGroup(mesh, kind, name)];
  const size = kind === 'regions' ? d + 1 : d;
  const corners =
    kind === 'regions'
      ? members.flatMap((k) => [...cells.slice(size * k, size * (k + 1))])
      : members;
  const sums = new Array(d + 1).fill(0);
  for (let k = 0; k < corners.length; k += size) {
    const at = corners.slice(k, k + size).map((p) => [...points.slice(d * p, d * (p + 1))]);
    const edges = at.slice(1).map((p) => p.map((x, i) => x - at[0][i]));
    const gram = edges.map((a) => edges.map((b) => a.reduce((sum, x, i) => sum + x * b[i], 0)));
    const measure = Math.sqrt(determinant(gram)) / [1, 2, 6][size - 2];
    sums[0] += measure;
    for (const p of at) p.forEach((x, i) => (sums[i + 1] += (measure * x) / size));
  }
  return sums.map((sum, i) => Number((i ? sum / sums[0] : sum).toFixed(9)) + 0);
}

describe('an assembly', () => {
  const { mesh, warnings } = read(ASSEMBLY);

  test.each([
    ['regions', 'Bar-1', [2, 1, 0.5, 0.5]],
    ['regions', 'bar-2.STEEL', [2, 5.5, 2, 0.5]],
    ['regions', 'steel', [4, 3.25, 1.25, 0.5]],
    ['boundaries', 'Fixed end', [1, 0, 0.5, 0.5]],
    ['boundaries', 'Tips', [2, 3.75, 1.75, 0.5]],
    ['boundaries', 'Middle', [1, 5.5, 2, 0.5]],
    ['boundaries', 'Skin', [10, 5.5, 2, 0.5]],
  ])('has among its %s %s', (kind, name, expected) => {
    expect(moments(mesh, kind, name)).toEqual(expected);
  });

  test('gives each name one meaning, and says why the others have none', () => {
    expect([...mesh.regions.keys()]).toEqual([
      'Steel',
      'Bar-1.Steel',
      'Bar-2.Steel',
      'Bar-1',
      'Bar-2',
    ]);
    expect([...mesh.boundaries.keys()]).toEqual(['Fixed end', 'Middle', 'Tips', 'Skin']);
    for (const name of ['Edge', 'rp']) {
      expect(missingGroup(mesh, 'boundaries', name)).toContain('do not make up whole faces');
    }
    expect(warnings).toEqual(['a.inp: 4 hexahedra were split into tetrahedra']);
  });

  test('is the same however it was saved', () => {
    const saved = [
      ASSEMBLY.replaceAll('\n', '\r\n'),
      ASSEMBLY.replaceAll('\n', '\r'),
      ASSEMBLY.replaceAll('\n', '\n\n** note\n'),
      ASSEMBLY.replaceAll(/, (?=generate|instance|part)/g, ',\n  '),
      ASSEMBLY.replaceAll(/^\*.*?(?==|$)/gm, (start) => start.toUpperCase()),
      Buffer.from(`\ufeff${ASSEMBLY}`, 'utf16le'),
      gzipSync(ASSEMBLY.trim()),
    ];
    for (const text of saved) expect(read(text).mesh).toEqual(mesh);
  });
});

describe('a plane mesh', () => {
  const { mesh } = read(PLATE);

  test.each([
    ['regions', 'both', [1.5, 0.777777778, 0.444444444]],
    ['boundaries', 'left', [1, 0, 0.5]],
    ['boundaries', 'floor', [2, 1, 0]],
    ['boundaries', 'slope', [1.414213562, 1.5, 0.5]],
    ['boundaries', 'lid', [1, 0.5, 1]],
  ])('has among its %s %s', (kind, name, expected) => {
    expect(moments(mesh, kind, name)).toEqual(expected);
  });

  test('leaves out a side whose corners are in a set but whose middle is not', () => {
    const nose = PLATE.replace(/\*ELEMENT, TYPE=(CPS4|T3D2).*\n.*\n/g, '').replace('square,', '');
    expect(moments(read(nose).mesh, 'boundaries', 'rim')[0]).toBeCloseTo(1 + Math.SQRT2);
  });

  test('may come from included files, even in the middle of a list', () => {
    const lines = PLATE.split('\n');
    const files = {
      'rest of.inp': `${lines.slice(3, 10).join('\n')}\n*include,input=one`,
      one: gzipSync(lines[10]),
      floor: '1, 2, 5, 6',
    };
    const main = [...lines.slice(0, 3), '*INCLUDE, INPUT="rest of.inp"', ...lines.slice(11)]
      .join('\n')
      .replace('FLOOR\n1, 2, 5, 6', 'FLOOR, INPUT=floor');
    expect(read(main, files).mesh).toEqual(mesh);
    expect(() => read(main, { ...files, one: '10, 1, x' })).toThrow(/^one, line 1: .*"x"/);
    expect(() => read(main, { ...files, one: '*INCLUDE, INPUT=one' })).toThrow('includes itself');
  });

  test("does not take a shell's face for a side", () => {
    const { mesh: shells } = read(PLATE.replace('CPS6', 'S6'));
    expect(missingGroup(shells, 'boundaries', 'slope')).toContain('no side of a cell');
  });

  test('is placed by *SYSTEM', () => {
    const { mesh: turned } = read(`*SYSTEM\n1, 2, 0, 1, 5, 0\n0, 7, 0\n${PLATE}`);
    expect(moments(turned, 'boundaries', 'floor')).toEqual([2, 1, 3]);
  });

  test('takes a range that is far longer than the mesh', () => {
    const { mesh: own } = read(`${PLATE}*ELSET, ELSET=SOME, GENERATE\n20, 99999999999, 20`);
    expect(moments(own, 'regions', 'some')[0]).toBe(0.5);
  });

  test.each([
    ['*TIE, NAME=T\nLID, SLOPE', '*TIE says is ignored'],
    ['*ELEMENT, TYPE=SPRINGA\n40, 1, 3', '"SPRINGA"'],
    ['*ELSET, ELSET=MORE\n10, 11', 'left out of "MORE"'],
  ])('warns of %j', (lines, warning) => {
    expect(read(PLATE + lines).warnings.at(-1)).toContain(warning);
  });
});

test.each([
  [PLATE.replace('CPS4', 'COH2D4'), /line 10: elements of type "COH2D4" are not supported/],
  [PLATE.replace('10, 1, 2, 3, 4', '10, 1, 2, 3'), /line 11: element 10 has fewer than the 4/],
  [PLATE.replace('10, 1, 2, 3, 4', '10, 1, 2, 3, 9'), /node 9, which no \*NODE defines/],
  [PLATE.replace('20, 2,', '10, 2,'), /element 10 is defined twice/],
  [PLATE.replace('8, 1, .5', '7, 1, .5'), /node 7 is defined twice/],
  [PLATE.replace('1.5, .5', '1,5, 0,5'), /line 8: .*decimal points/],
  [PLATE.replace('1.5, .5', '<width>, 1'), /\*PARAMETER is not read/],
  [PLATE.replace('4, 0, 1', '4, 0, 1, 1'), /shells are not supported/],
  [PLATE.replace('NSET=ALL', 'SYSTEM=C'), /only rectangular/],
  [PLATE.replace('S2', 'S4'), /element 20 has no face S4/],
  [PLATE.replace('square,', 'circle,'), /"circle" is neither a number nor an element set/],
  [`${PLATE}*NGEN\n1, 2`, /\*NGEN is not read/],
  [`${PLATE}*INCLUDE, INPUT=b.inp`, /line 27: the included file "b.inp" was not supplied/],
  [`${PLATE}${'*NSET, NSET=ALL\nALL\n'.repeat(11_000)}`, /limit of 80000 members of sets/],
  [ASSEMBLY.slice(0, ASSEMBLY.indexOf('*End Part')), /no \*END PART/],
  [ASSEMBLY.replace('instance=Bar-1', 'instance=Bar-3'), /unknown instance/],
  [
    ASSEMBLY.replace(/^ +5\..*\n/gm, ''),
    /"Bar-1.Steel" and "Bar-2.Steel" overlap|"Bar-1" and "Bar-2" overlap/,
  ],
  ['*HEADING\nnothing', /no solid or plane elements/],
])('refuses fault %#', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

describe('splitting', () => {
  const N = 3;
  /** A cube of hexahedra whose inner nodes are shaken, and whose nodes are in a random order. */
  function shaken(seed, reach, rows) {
    const random = seededRandom(seed);
    const id = (i, j, k) => 1 + i + (N + 1) * (j + (N + 1) * k);
    const [nodes, elements] = [[], []];
    for (let n = 0; n < (N + 1) ** 3; n++) {
      const [i, j, k] = [0, 1, 2].map((axis) => Math.floor(n / (N + 1) ** axis) % (N + 1));
      const at = [i, j, k].map((x) => x + (x % N === 0 ? 0 : reach * (2 * random() - 1)));
      nodes.splice(Math.floor(random() * (n + 1)), 0, [n + 1, ...at].join());
      if (Math.max(i, j, k) === N) continue;
      const ring = (z) => [id(i, j, z), id(i + 1, j, z), id(i + 1, j + 1, z), id(i, j + 1, z)];
      for (const row of rows([...ring(k), ...ring(k + 1)])) {
        elements.push([elements.length + 1, ...row].join());
      }
    }
    const lines = ['*NODE', ...nodes, '*ELEMENT, TYPE=C3D8, ELSET=ALL', ...elements];
    return read([...lines, '*SURFACE, NAME=SKIN', 'ALL'].join('\n'));
  }
  const collapsed = ([a, b, c, d, e, f, g, h]) => [
    [a, b, c, c, e, f, g, g],
    [a, c, d, a, e, g, h, e],
  ];

  test.each([
    ['hexahedra', 0.35, (corners) => [corners]],
    ['hexahedra that are collapsed to prisms', 0.2, collapsed],
  ])('fills a cube of distorted %s, with no gap or overlap', (_, reach, rows) => {
    let added = 0;
    for (let seed = 1; seed <= 8; seed++) {
      const { mesh, warnings } = shaken(seed, reach, rows);
      expect(warnings).toHaveLength(1);
      expect(moments(mesh, 'regions', 'all')).toEqual([27, 1.5, 1.5, 1.5]);
      expect(moments(mesh, 'boundaries', 'skin')).toEqual([54, 1.5, 1.5, 1.5]);
      // Four sides a cell: every one is shared, or else on the skin.
      const sides = new Set();
      for (let k = 0; k < mesh.cells.length; k++) {
        const cell = [...mesh.cells.slice(k - (k % 4), k - (k % 4) + 4)];
        const side = cell
          .toSpliced(k % 4, 1)
          .sort()
          .join();
        if (!sides.delete(side)) sides.add(side);
      }
      expect(3 * sides.size).toBe(mesh.boundaries.get('SKIN').length);
      added += mesh.points.length / 3 - (N + 1) ** 3;
    }
    if (reach > 0.3) expect(added).toBeGreaterThan(0);
  });
});

test('a line with a section is a truss, which is said to add no material', () => {
  const said = (set) => read(`${PLATE}*SOLID SECTION, ELSET=${set}, MATERIAL=M\n1\n`).warnings;
  expect(said('BOTH')).toEqual(read(PLATE).warnings);
  expect(said('LEFT').at(-1)).toMatch(/the others in "LEFT" add none/);
});
