// Meshes of every shape of element that Gmsh wrote, against closed forms and CalculiX's answers.
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../../../../test/servers/folder.ts';
import { hasPeers, runPeer } from '../../../../test/servers/peers.ts';
import { build, outputsAt } from './documents.ts';

/** A bar 20 by 10 by 10, of hexahedra and prisms up to z = 5, and then pyramids and tetrahedra. */
const MIXED = `
Point(1) = {0, 0, 0}; Point(2) = {8, 0, 0}; Point(3) = {20, 0, 0};
Point(4) = {20, 10, 0}; Point(5) = {12, 10, 0}; Point(6) = {0, 10, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Line(5) = {5, 6}; Line(6) = {6, 1}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
Transfinite Curve{1:7} = 3; Transfinite Surface{1}; Recombine Surface{1};
low[] = Extrude {0, 0, 5} { Surface{1, 2}; Layers{1}; Recombine; };
Physical Volume("low") = {low[1], low[7]};
Physical Surface("base") = {1, 2};
Mesh.MeshSizeMin = 6;`;
const CAPPED = `${MIXED}
high[] = Extrude {0, 0, 5} { Surface{low[0], low[6]}; };
Physical Volume("high") = {high[1], high[7]};
Physical Surface("top") = {high[0], high[6]};`;

const read = (file, bytes, keys) =>
  build(`{ mesh: { file: ${file}, scale: 0.001 }, ${keys} }`, { files: { [file]: bytes } });

describe.skipIf(!hasPeers('gmsh'))('a mesh of mixed elements', () => {
  test.each([
    ['msh', 1, 0],
    ['msh', 2, 0],
    ['msh', 2, 1],
    ['msh', 3, 0],
    ['msh', 3, 1],
    ['inp', 1, 0],
    ['inp', 2, 0],
    ['inp', 2, 1],
  ])(
    'in a %s file of order %d (incomplete: %d) is exact for a parabola',
    async (format, ...order) => {
      const folder = await temporaryFolder();
      // Gmsh writes no pyramids to .inp files.
      const script =
        format === 'msh' ? CAPPED : `${MIXED} Physical Surface("top") = {low[0], low[6]};`;
      const options = `Mesh.ElementOrder = ${order[0]}; Mesh.SecondOrderIncomplete = ${order[1]};`;
      runPeer(
        'gmsh',
        folder,
        `${script} ${options} Mesh.SaveGroupsOfNodes = 1;`,
        '-format',
        format,
      );
      const system = read(
        `job.${format}`,
        readFileSync(`${folder}/job.${format}`),
        `physics: { type: diffusion, diffusion: a, source: 4e6, boundaries: { base: { value: 0 } } },
       outputs: { top: { mean: u, over: top }, area: { integral: 1, over: top }, low: { integral: 1, over: low } }`,
      );
      const { top, area, low } = outputsAt(system, [2]);
      expect(top).toBeCloseTo(format === 'msh' ? 100 : 25, 8);
      expect([area * 1e6, low * 1e9]).toEqual([expect.closeTo(200, 8), expect.closeTo(1000, 8)]);
      expect(system.warnings).toHaveLength(Math.min(order[0], 2));
      for (const shape of ['hexahedra', 'prisms', ...(format === 'msh' ? ['pyramids'] : [])]) {
        expect(system.warnings[0]).toContain(shape);
      }
    },
  );
});

/** Corners with no symmetry, so that each face has its own area and place. */
const SOLIDS = {
  C3D4: [
    [0, 0, 0],
    [2, 0, 0],
    [0.3, 3, 0],
    [0.5, 0.2, 5],
  ],
  C3D6: [
    [0, 0, 0],
    [2, 0, 0],
    [0.3, 3, 0],
    [0, 0, 4],
    [2, 0, 5],
    [0.3, 3, 7],
  ],
  C3D8: [
    [0, 0, 0],
    [2, 0, 0],
    [3, 4, 0],
    [0, 3, 0],
    [0, 0, 5],
    [2, 0, 7],
    [3, 4, 8],
    [0, 3, 5],
  ],
};

describe.skipIf(!hasPeers('gmsh', 'calculix'))('beside CalculiX', () => {
  test.each(Object.entries(SOLIDS))(
    'the faces of %s have the same numbers',
    async (type, corners) => {
      const folder = await temporaryFolder();
      const faces = Array.from({ length: corners.length / 2 + 2 }, (_, k) => `S${k + 1}`);
      const deck = [
        '*NODE, NSET=ALL',
        ...corners.map((at, k) => [k + 1, ...at].join()),
        `*ELEMENT, TYPE=${type}, ELSET=BODY`,
        [1, ...corners.map((_, k) => k + 1)].join(),
        ...faces.map((face) => `*SURFACE, NAME=${face}\n1, ${face}`),
        '*MATERIAL, NAME=M\n*ELASTIC\n1, 0.3\n*SOLID SECTION, ELSET=BODY, MATERIAL=M',
        '*STEP\n*STATIC\n*BOUNDARY\n1, 1, 3\n2, 2, 3\n3, 3',
        ...faces.map((face) => `*SECTION PRINT, SURFACE=${face}, NAME=P${face}\nSOF`),
        '*END STEP',
      ].join('\n');
      runPeer('calculix', folder, deck);
      const printed = readFileSync(`${folder}/job.dat`, 'utf8');
      const areas = [...printed.matchAll(/area,.*\s+(\S+)/g)].map(([, area]) => Number(area));
      expect(areas).toHaveLength(faces.length);
      const outputs = faces.map((face) => `${face}: { integral: 1e6, over: ${face} }`);
      const physics = 'physics: { type: diffusion, reaction: 1 }';
      const system = read('a.inp', Buffer.from(deck), `${physics}, outputs: { ${outputs} }`);
      expect(Object.values(outputsAt(system, [1]))).toEqual(areas.map((a) => expect.closeTo(a, 4)));
    },
  );

  test.each([
    ['C3D4', 1, '', 'P1', 1e-6],
    ['C3D10', 2, '', 'P2', 1e-6],
    [
      'C3D20',
      2,
      'Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{1};',
      'P2',
      5e-3,
    ],
  ])('a deck of %s gives the same temperature', async (type, order, shape, element, tolerance) => {
    const folder = await temporaryFolder();
    const script = `SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 2, 1, 1};
      Transfinite Curve{:} = 5; ${shape} Mesh.ElementOrder = ${order}; Mesh.SecondOrderIncomplete = 1;
      Physical Volume("Body") = {1}; Physical Surface("Cold") = {1, 3}; Physical Point("Tip") = {7};
      Mesh.SaveGroupsOfNodes = 1;`;
    runPeer('gmsh', folder, script, '-o', 'all.inp');
    // CalculiX would take the surface's elements for a structure, so users take them out.
    const mesh = readFileSync(`${folder}/all.inp`, 'utf8').replace(
      /^\*(ELEMENT, type=CPS|ELSET,ELSET=Cold)[^*]*/gm,
      '',
    );
    expect(mesh).toContain(type);
    writeFileSync(`${folder}/all.inp`, mesh);
    const deck = `*include, input=all.inp
*material, name=m\n*conductivity\n2.\n*solid section, elset=BODY, material=m
*initial conditions, type=temperature\nbody, 0.
*step\n*heat transfer, steady state\n*boundary\ncold, 11, 11, 0.\n*dflux\nbody, BF, 10.
*node print, nset=tip\nNT\n*end step`;
    runPeer('calculix', folder, deck);
    const theirs = Number(readFileSync(`${folder}/job.dat`, 'utf8').trim().split(/\s+/).at(-1));
    const system = build(
      `{ mesh: { file: job.inp }, outputs: { tip: { value: u, at: [2, 1, 1] } },
         physics: { type: diffusion, element: ${element}, diffusion: a, regions: { body: { source: 10 } },
           boundaries: { COLD: { value: 0 } } } }`,
      { files: { 'job.inp': Buffer.from(deck), 'all.inp': Buffer.from(mesh) } },
    );
    expect(Math.abs(outputsAt(system, [2]).tip / theirs - 1)).toBeLessThan(tolerance);
  });
});
