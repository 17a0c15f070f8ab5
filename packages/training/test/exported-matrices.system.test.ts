// Matrices that FreeFEM and CalculiX wrote, against those programs' own solutions.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../../../test/servers/folder.ts';
import { hasPeers, runPeer } from '../../../test/servers/peers.ts';
import { build, trained } from './physics/documents.ts';

const filesIn = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`)]));

describe.skipIf(!hasPeers('freefem'))('FreeFEM', () => {
  const WIND = '+ int2d(Th)(3 * dx(u) * v)';
  async function exported(options, convert, wind = '', onRight = '') {
    const folder = await temporaryFolder();
    const script = `mesh Th = square(6, 4); fespace Vh(Th, P2); Vh w, z;
      macro grad2(u, v) (dx(u) * dx(v) + dy(u) * dy(v)) //
      varf left(u, v) = int2d(Th)((x < 0.5) * grad2(u, v)) ${wind} + int2d(Th)(5 * v) + on(2, 4, u = 1 + y);
      varf right(u, v) = int2d(Th)((x > 0.5) * grad2(u, v)) ${onRight};
      varf mean(u, v) = int2d(Th)(v);
      matrix L = left(Vh, Vh${options}); matrix R = right(Vh, Vh${options}); ${convert}
      real[int] f = left(0, Vh${options.includes('tgv') ? options : ''}); real[int] l = mean(0, Vh);
      { ofstream o("L"); o << L; } { ofstream o("R"); o << R; }
      { ofstream o("f"); o.precision(17); o << f; } { ofstream o("l"); o.precision(17); o << l; }
      solve whole(w, z) = int2d(Th)(((x < 0.5) + 1.7 * (x > 0.5)) * grad2(w, z))
        ${wind.replace('(u) * v', '(w) * z')} - int2d(Th)(5 * z) + on(2, 4, w = 1 + y);
      { ofstream o("answer"); o.precision(17); o << int2d(Th)(w); }`;
    runPeer('freefem', folder, script);
    return filesIn(folder);
  }
  const SYSTEM = `operator: [{ coefficient: 1, matrix: L }, { coefficient: a, matrix: R }],
    load: [{ coefficient: 1, vector: f }]`;

  test.each([
    ['COO with a penalty', '', '', WIND],
    ['Morse with a penalty', '', 'L.CSR; R.CSR;', WIND],
    ['half of a COO matrix', ', sym = 1, solver = CG', '', ''],
    ['half of a Morse matrix', ', sym = 1, solver = CG', 'L.CSR; R.CSR;', ''],
    ['rows of the identity', ', tgv = -1', '', '', '+ on(2, 4, u = 0)'],
  ])('%s gives its own answer', async (title, ...how) => {
    const files = await exported(...how);
    expect(String(files.L)).toContain(title.includes('COO') ? '(COO)' : '(Morse)');
    // A row of the identity must be one in the sum, so the values are in both terms of the load.
    const rows = how[3] && files.f.toString().trim().split(/\s+/).slice(1).map(Number);
    if (rows) files.g = Buffer.from(rows.map((x) => (x >= 1 ? x : 0)).join('\n'));
    const terms = rows ? SYSTEM.replace(/]$/, ', { coefficient: a, vector: g }]') : SYSTEM;
    const outputs = 'mean: { linear: [{ coefficient: 1, vector: l }] }';
    const system = build(
      `{ system: { ${terms} }, outputs: { ${outputs} }, training: { samples: 20 } }`,
      { files },
    );
    expect(system.warnings).toEqual([]);
    const { value, bound } = trained(system).answers.solve({ parameters: { a: 1.7 } }).outputs.mean;
    expect(bound).toBeLessThan(1e-7);
    expect(Math.abs(value - Number(files.answer))).toBeLessThan(bound + 1e-12);
  });

  test('"on" in a term that has a parameter, or in the mass, gets a warning', async () => {
    const files = await exported('', '', '', '+ on(2, 4, u = 0)');
    const mass = 'mass: [{ coefficient: 1, matrix: R }]';
    expect(
      build(`{ system: { ${SYSTEM}, ${mass} }, time: { step: 1 } }`, { files }).warnings,
    ).toEqual([
      expect.stringContaining('count as mass'),
      expect.stringContaining('divides the values that are prescribed'),
    ]);
  });
});

describe.skipIf(!hasPeers('calculix'))('CalculiX', () => {
  /** A cantilever of two cubes, each of its own material. */
  const deck = (root, tip, step) => `*NODE
${Array.from({ length: 12 }, (_, k) => [k + 1, k >> 2, [0, 1, 1, 0][k % 4], (k >> 1) % 2]).join('\n')}
*ELEMENT, TYPE=C3D8, ELSET=ROOT\n1, 1, 2, 3, 4, 5, 6, 7, 8
*ELEMENT, TYPE=C3D8, ELSET=TIP\n2, 5, 6, 7, 8, 9, 10, 11, 12
*NSET, NSET=WALL\n1, 2, 3, 4\n*NSET, NSET=END\n12\n*BOUNDARY\nWALL, 1, 3
*MATERIAL, NAME=A\n*ELASTIC\n${root}, 0.3\n*DENSITY\n2.\n*SOLID SECTION, ELSET=ROOT, MATERIAL=A
*MATERIAL, NAME=B\n*ELASTIC\n${tip}, 0.3\n*DENSITY\n2.\n*SOLID SECTION, ELSET=TIP, MATERIAL=B
*STEP\n${step}\n*END STEP`;
  async function run(...given) {
    const folder = await temporaryFolder();
    runPeer('calculix', folder, deck(...given));
    return filesIn(folder);
  }

  test('stiffnesses and the list of unknowns give its own deflection, and the mass its weight', async () => {
    const EXPORT = '*FREQUENCY, SOLVER=MATRIXSTORAGE';
    const [root, tip] = [await run('1.', '1.e-20', EXPORT), await run('1.e-20', '1.', EXPORT)];
    const solved = await run(
      '100.',
      '170.',
      '*STATIC\n*CLOAD\n11, 3, -2.\n12, 3, -2.\n*NODE PRINT, NSET=END\nU',
    );
    const theirs = Number(String(solved['job.dat']).trim().split(/\s+/).at(-1));
    const system = build(
      `{ system: { operator: [{ coefficient: 100, matrix: job.sti }, { coefficient: 100 * a, matrix: tip.txt }],
           load: [{ coefficient: -2, vector: job.dof, direction: 3, nodes: [11, 12] }] },
         outputs: { sag: { linear: [{ coefficient: 1, vector: job.dof, direction: 3, nodes: [12] }] },
           inertia: { quadratic: [{ coefficient: 1, matrix: job.mas }] } }, training: { samples: 20 } }`,
      { files: { ...root, 'tip.txt': tip['job.sti'] } },
    );
    const { sag } = trained(system).answers.solve({ parameters: { a: 1.7 } }).outputs;
    expect(sag.value / theirs).toBeCloseTo(1, 5);
    // In each direction: the whole tip, and ∫ ρ x² over the root, whose wall is held.
    const { values } = system.outputs[1].quadratic[0].matrix;
    expect(values.reduce((sum, x) => sum + x)).toBeCloseTo(3 * (2 + 2 / 3), 10);
  });
});
