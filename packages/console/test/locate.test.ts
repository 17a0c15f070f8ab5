import { expect, it } from 'vitest';
import { lineOfFault } from '../src/train/locate.ts';

const TEXT = `name: rod # from mesh.msh
mesh:
  size: 1
  file: mesh.msh
physics:
  boundaries:
    hot end: { value: 1 }
outputs:
  total:
    - { integral: u }
    - { integral: 1 }
`;

it.each([
  ['problem, line 3: mesh.size: too small', 3],
  ['physics.boundaries["hot end"]: unknown boundary', 7],
  ['outputs.total[1].over: unknown region', 11],
  ['mesh.size: gives too many cells', 3],
  ['mesh.msh, line 2: not a Gmsh file', 4],
  ['the document needs the file "mesh.msh", which was not uploaded', 4],
  ['Authorization: this key may only query', undefined],
  ['the job ran out of time', undefined],
])('finds the line of %s', (message, line) => {
  expect(lineOfFault(TEXT, message)).toBe(line);
});
