import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../../../test/servers/folder.ts';
import { installed } from '../../../../test/servers/process.ts';
import { build, outputsAt } from './documents.ts';

/** A chip on a wider plate, which is clamped on a patch of its underside. */
const SCRIPT = `SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 0.5;
Box(1) = {0, 0, 0, 2, 2, 0.5}; Box(2) = {0.5, 0.5, 0.5, 1, 1, 0.25}; Rectangle(100) = {0, 0, 0, 0.7, 0.7};
BooleanFragments{ Volume{1, 2}; Surface{100}; Delete; }{}
Physical Volume("plate") = {1}; Physical Volume("chip") = {2};
Physical Surface("joint") = Surface In BoundingBox{0.4, 0.4, 0.49, 1.6, 1.6, 0.51};
Physical Surface("clamp") = Surface In BoundingBox{-0.1, -0.1, -0.01, 0.8, 0.8, 0.01};
`;

test.skipIf(!installed(['gmsh'], 'gmsh'))(
  'on a mesh from Gmsh, all the heat crosses a contact and leaves by a clamp',
  async () => {
    const folder = await temporaryFolder();
    writeFileSync(`${folder}/m.geo`, SCRIPT);
    execFileSync('gmsh', ['-3', '-v', '0', `${folder}/m.geo`]);
    const system = build(
      `
mesh: { file: m.msh }
physics:
  type: diffusion
  regions: { chip: { conductivity: 1e6, source: 40 }, plate: {} }
  boundaries: { joint: { contact: a }, clamp: { value: 293 } }
outputs:
  across: { quantity: heat-flow, from: chip, to: plate }
  out: { quantity: heat-flow, over: clamp }
  chip: { mean: u, over: chip }
  joint: { mean: u, over: joint }`,
      { files: { 'm.msh': readFileSync(`${folder}/m.msh`) } },
    );
    const { across, out, chip, joint } = outputsAt(system, [2]);
    expect([across, out]).toEqual([expect.closeTo(10, 4), expect.closeTo(10, 4)]);
    // The chip is at one temperature, half of the jump of 10 / 2 above the joint's mean.
    expect(chip - joint).toBeCloseTo(2.5, 4);
  },
);
