import { expect, test } from 'vitest';
import { build, outputsAt } from './documents.ts';

/** A slanted strip of the thickness t, in which u = x² solves the equation, and so u_y is 0. */
const strip = (outline) =>
  build({
    box: { t: [0.004, 1] },
    geometry: { regions: { strip: { outline } } },
    mesh: { size: 0.2, grading: 1 },
    physics: {
      type: 'diffusion',
      element: 'P1',
      boundaries: { otherwise: { value: 'x^2' } },
      source: -2,
    },
    outputs: { area: { integral: 1 }, across: { integral: 'u_y^2' } },
  });

const at = (x, share) => [x, `${0.3 * x} + ${share} * t`];

test.each([
  ['a strip', [at(0, 0), at(1, 0), at(1, 1), at(0.37, 1), at(0, 1)], 1],
  [
    'a strip with a slot',
    [
      at(0, 0),
      at(1, 0),
      at(1, 0.3),
      at(0.4, 0.3),
      at(0.4, 0.6),
      at(0.9, 0.6),
      at(0.9, 1),
      at(0, 1),
    ],
    0.78,
  ],
])('%s keeps its accuracy when it is squeezed to a sliver', (_, outline, share) => {
  const t = 0.004;
  const { area, across } = outputsAt(strip(outline), [t]);
  expect(area).toBeCloseTo(share * t, 12);
  expect(Math.sqrt(across / area)).toBeLessThan(0.05);
});
