import { expect, test } from 'vitest';
import { FORMATS, SQUARE, writeGmsh } from '../../mesh/test/gmsh-files.ts';
import { build } from './problems.ts';

test.each(['NFC', 'NFD'])("a mesh file's accented names may be written in %s", (form) => {
  const [region, boundary] = ['cœur-é', 'entrée'].map((name) => name.normalize(form));
  const text = String(writeGmsh(SQUARE, FORMATS[0]))
    .replace('lower', region)
    .replace('left wall', boundary);
  const { prescribed, outputs } = build(
    { 'part.msh': text },
    {
      system: undefined,
      mesh: { file: 'part.msh', maps: { [region]: ['x', 'y'] } },
      physics: {
        type: 'diffusion',
        element: 'P1',
        regions: { [region]: { source: 1 } },
        boundaries: { [boundary]: { value: 0 } },
      },
      outputs: { area: { integral: 1, over: region } },
    },
  );
  expect([...prescribed.unknowns]).toEqual([0, 3]);
  expect(outputs[0].constant).toEqual({ kind: 'constant', value: 0.5 });
});
