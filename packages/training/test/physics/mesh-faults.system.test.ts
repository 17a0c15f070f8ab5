// Files that Gmsh itself wrote, with the faults that its users make.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../../../../test/servers/folder.ts';
import { installed } from '../../../../test/servers/process.ts';
import { refusal } from '../../../problem/test/problems.ts';
import { build, outputsAt } from './documents.ts';

async function meshed(script, ...flags) {
  const folder = await temporaryFolder();
  writeFileSync(
    `${folder}/m.geo`,
    `SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 0.6;\n${script}\n`,
  );
  execFileSync('gmsh', ['-3', '-v', '0', ...flags, `${folder}/m.geo`]);
  return readFileSync(`${folder}/m.msh`);
}

const on = (bytes, physics = 'reaction: 1', outputs = '') =>
  build(
    `{ mesh: { file: m.msh }, physics: { type: diffusion, element: P1, ${physics} }, outputs: { ${outputs} } }`,
    { files: { 'm.msh': bytes } },
  );

const BODIES = {
  Surface: (x) => `Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {${x}, 0.3, 0, 1, 0.45};`,
  Volume: (x) => `Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {${x}, 0.3, 0.2, 1, 0.45, 0.5};`,
};
const SQUARE = 'Rectangle(1) = {0, 0, 0, 1, 1}; Physical Surface(1) = {1};';
const HELD = 'diffusion: a, boundaries: { 1: { flux: 1 }, 2: { value: 0 } }';
const ENDS = `${SQUARE} Physical Curve(1) = {4}; Physical Curve(2) = {2};`;

describe.skipIf(!installed(['gmsh'], 'gmsh'))('a mesh from Gmsh', () => {
  describe.each(Object.keys(BODIES))('of two bodies, each a %s,', (kind) => {
    const pair = (x, join = '') =>
      meshed(`${BODIES[kind](x)} ${join}
        Physical ${kind}("plate") = {1}; Physical ${kind}("chip") = {2};`);

    test('is refused if they overlap', async () => {
      const bytes = await pair(0.55);
      expect(refusal(() => on(bytes))).toMatch(/"plate" and "chip" overlap near/);
    });

    test('gets a warning if they touch, unless they are joined or apart', async () => {
      expect(on(await pair(1)).warnings).toEqual([expect.stringMatching(/touch near \(1, /)]);
      expect(on(await pair(1, 'Coherence;')).warnings).toEqual([]);
      expect(on(await pair(1.01)).warnings).toEqual([]);
    });
  });

  test('gets a warning for a region that has the default material unasked', async () => {
    const bytes = await meshed(`${BODIES.Surface(1)} Coherence;
      Physical Surface("plate") = {1}; Physical Surface("chip") = {2};`);
    const warnings = (regions) => on(bytes, `reaction: 1, regions: { ${regions} }`).warnings;
    expect(warnings('plate: { diffusion: a }')).toEqual([expect.stringContaining('"chip" is not')]);
    expect(warnings('plate: { diffusion: a }, chip: {}')).toEqual([]);
  });

  test.each([[[]], [['-bin']], [['-format', 'msh22']]])('%j warns of $Periodic', async (flags) => {
    const bytes = await meshed(`${ENDS} Periodic Curve {2} = {4} Translate {1, 0, 0};`, ...flags);
    expect(on(bytes).warnings).toEqual([expect.stringContaining('$Periodic is ignored')]);
  });

  test('is read in binary after comments, with a number for a region and a boundary', async () => {
    const comments = Buffer.from('$Comments\nby a script\n$EndComments\n');
    const bytes = Buffer.concat([comments, await meshed(ENDS, '-bin')]);
    const outputs =
      'end: { mean: u, over: { boundary: 1 } }, all: { mean: u, over: { region: 1 } }';
    const { end, all } = outputsAt(on(bytes, HELD, outputs), [2]);
    expect([end, all]).toEqual([expect.closeTo(0.5, 12), expect.closeTo(0.25, 12)]);
    expect(refusal(() => on(bytes, HELD, 's: { mean: u, over: 1 }'))).toContain('{boundary: 1}');
  });

  test.each([
    ['Physical Curve("hot") = {4};', ['-save_all', '-format', 'msh22'], 'but is empty'],
    ['Physical Point("hot") = {1};', [], 'is a point in a 2D mesh'],
  ])('says why a group of %s is no boundary', async (group, flags, cause) => {
    const bytes = await meshed(`${SQUARE} ${group}`, ...flags);
    expect(refusal(() => on(bytes, 'boundaries: { hot: { value: 0 } }'))).toContain(cause);
  });

  test.each([3, 6].flatMap((order) => [0, 1].map((incomplete) => [order, incomplete])))(
    'of order %d (incomplete: %d) keeps its volume',
    async (order, incomplete) => {
      const options = `Mesh.ElementOrder = ${order}; Mesh.SecondOrderIncomplete = ${incomplete};`;
      for (const body of [SQUARE, `${SQUARE} Recombine Surface {1};`, 'Box(1) = {0,0,0,1,1,1};']) {
        const system = on(
          await meshed(`${body} ${options}`, '-bin'),
          undefined,
          'v: { integral: 1 }',
        );
        expect(outputsAt(system, [1]).v).toBeCloseTo(1, 12);
      }
    },
  );
});

test('a Fluent file, as meshio writes for .msh, is named as one', () => {
  expect(refusal(() => on(Buffer.from('(1 "meshio")\n(2 2)\n')))).toContain('gmsh22');
});
