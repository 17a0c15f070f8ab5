// The terms of a frequency's Hessian's bound that random problems do not need, since others cover them there.
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { mutant } from '../../../../test/support/mutant.ts';
import { dense, identity, trained } from '../systems.ts';
import { audit, withTruth } from './audit.ts';
import { vibrating } from './dense-modes.ts';

const FOLDER = fileURLToPath(new URL('../../../online/src/modal/', import.meta.url));
const ENTRY = ['modes', 'frequency', 'shape']
  .map((name) => `export * from './${name}.ts';`)
  .join('');

/**
 * With A = I, the modes at the centre are the unit vectors, and the basis is the first `count`. A link
 * [i, j, x] adds x to entries (i, j) and (j, i) of the mass.
 */
function linked(diagonal, links, count) {
  const W = 0.02;
  const along = (i, j, sign) =>
    dense(3, (k, l) => [k, l].reduce((all, m) => all * (m === i ? 1 : m === j ? sign : 0), W));
  const taken = (k) => 2 * W * links.filter(([i, j]) => i === k || j === k).length;
  const mass = links.flatMap(([i, j, x]) =>
    [1, -1].map((sign) => [`1 + ${sign / (2 * W)} * (${x})`, along(i, j, sign)]),
  );
  const given = vibrating({
    parameters: { a: [-1, 1], b: [-1, 1] },
    operator: [[1, identity(3)]],
    mass: [[1, dense(3, (i, j) => (i === j ? diagonal[i] - taken(i) : 0))], ...mass],
    count,
    training: { samples: 6, maxSize: 1, maxCells: 1 },
  });
  return withTruth(trained(given), [
    [0, 0.3],
    [0, 1],
    [0, -1],
    [0.5, 1],
  ]);
}

/** `a` couples the first mode to the second, and that to the third, of which `b` gives the first a share. */
const CHAIN = linked(
  [1, 0.9, 0.1],
  [
    [0, 1, '1e-3 * a'],
    [1, 2, '1e-3 * a'],
    [0, 2, '1e-3 * b'],
  ],
  2,
);
/** With one mode in the basis, `a` acts only on the part of it that the basis lacks. */
const UNSEEN = linked(
  [1, 0.5, 0.1],
  [
    [1, 2, '0.01 * a'],
    [0, 2, '0.01 * b'],
  ],
  1,
);

test('the bounds hold as they are', () => {
  for (const subject of [CHAIN, UNSEEN])
    expect(Math.max(...Object.values(audit(subject)))).toBeLessThanOrEqual(1);
});

test.each([
  ['ofA.drift * ofB.length + ofB.drift * ofA.length', '0', CHAIN],
  ['error * this.normOf(slope)', '0', CHAIN],
  ['tangent.residual + drift', 'drift', CHAIN],
  ['tangent.residual + drift', 'tangent.residual', UNSEEN],
])('they need %s, and not %s', async (text, replacement, subject) => {
  const code = await mutant(FOLDER, ENTRY, { file: 'slopes.ts', text, replacement });
  expect(audit(subject, code).hessian).toBeGreaterThan(1);
});
