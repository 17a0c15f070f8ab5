// A structure's coercivity bound over a box: it holds at the box's corners, and would not without any of its parts.
import { fileURLToPath } from 'node:url';
import { boxCentre } from '@ritz/expression';
import { KornBound } from '@ritz/online';
import { expect, test } from 'vitest';
import { mutant } from '../../../../test/support/mutant.ts';
import { boxCorners } from '../../../problem/test/shapes.ts';
import { measured } from './dense-korn.ts';
import { SHAPES } from './shapes.ts';

const FOLDER = fileURLToPath(new URL('../../../online/src/stability/', import.meta.url));

const strip = (outline, root, more = {}) => ({
  box: { a: [0.5, 1.5] },
  geometry: { regions: { strip: { outline } } },
  mesh: { size: 60, grading: 1 },
  physics: {
    ...{ type: 'elasticity', plane: 'stress', modulus: 200, poisson: 0.3 },
    ...{ boundaries: { root }, ...more },
  },
});
const upright = (width, height, lean = 0) => [
  [0, 0],
  { to: [width, 0], boundary: 'root' },
  [`${width} + ${lean}`, height],
  [lean, height],
];

/** In each, one thing moves. */
const SUBJECTS = Object.entries({
  modulus: strip(upright(1, 1), 'clamped', { modulus: 'a' }),
  spring: strip(upright(1, 1), { spring: 'a' }),
  'stretch on springs': strip(upright('a', 'a'), { spring: 1 }),
  'stretch, nearly incompressible': strip(upright('a', 1), 'clamped', {
    plane: 'strain',
    poisson: 0.49999,
  }),
  'lean between walls': strip(
    [[0, 0], { to: [1, 0], boundary: 'root' }, ['1 + a', 60], { to: ['a', 60], boundary: 'root' }],
    'clamped',
  ),
  'lean on soft springs': strip(upright(1, 1, 'a'), { spring: 1e-3 }),
  'stretch of a stout arm, which scales a slender post that stays put': {
    ...strip([], 'clamped'),
    geometry: {
      regions: {
        post: {
          outline: {
            rectangle: [
              [0, 0],
              [30, 1],
            ],
            boundary: { left: 'root' },
          },
        },
        arm: {
          outline: {
            rectangle: [
              [30, 0],
              ['30 + 8 * a', 8],
            ],
          },
        },
      },
    },
  },
  ring: SHAPES['a ring that slides outwards, on springs'],
}).map(([name, keys]) => {
  const own = measured(name, keys);
  // Its mean rotation is all but nil, and the allowance for that would hide the block's own.
  if (name === 'lean between walls') for (const block of own.data.blocks) block.volume = 0;
  return own;
});

const holdsOver = (Bound) =>
  SUBJECTS.every(({ system: { parameters }, data, holds }) =>
    [1e-3, 0.01, 0.05].every((reach) => {
      const centre = boxCentre(parameters);
      const alpha = new Bound(data, parameters).at(centre, [reach]);
      const box = centre.map((x) => ({ min: x - reach, max: x + reach }));
      return alpha <= 0 || boxCorners({ parameters: box }).every((point) => holds(point, alpha));
    }),
  );

test('it holds as it is', () => {
  expect(holdsOver(KornBound)).toBe(true);
});

/** The doubt of the volume is not here: `change` takes three times the map's doubt from the energy's root, which loses less. */
test.each([
  ['moved-piece.ts', 'moduli * Math.max', 'Math.max'],
  ['moved-piece.ts', 'radiusDoubt, mapDoubt', 'radiusDoubt'],
  ['moved-piece.ts', 'radiusDoubt, mapDoubt', 'mapDoubt'],
  ['moved-piece.ts', 'Math.max(doubt, radiusDoubt', 'Math.max(radiusDoubt'],
  ['moved-piece.ts', 'change * Math.sqrt(stiffest / softest)', '0'],
  ['korn.ts', '(1 - errors[length + k] / stiffness)', '1'],
  ['korn.ts', 'rotationDoubt * spread', '0'],
  ['korn.ts', 'rotationDoubt ** 2 * turning', '0'],
])('%s needs %s, and not %s', async (file, text, replacement) => {
  const code = await mutant(FOLDER, "export * from './korn.ts';", { file, text, replacement });
  expect(holdsOver(code.KornBound)).toBe(false);
});
