// The weights' chance of failure is worked out for normal, independent probes. Here X is the identity.
import { fromTriplets } from '@ritz/linalg';
import { expect, test } from 'vitest';
import { dualNorms, leastShare } from '../../src/extremes/dual-norms.ts';

const [SIZE, PROBES] = [8192, 108];
const all = new Int32Array(SIZE).map((_, i) => i);

/** Each row is (u_i − u_(i+gap)) / √2, as a derivative reads. */
const differences = (gap) =>
  fromTriplets(
    SIZE,
    SIZE,
    [...all, ...all],
    [...all, ...all.map((i) => (i + gap) % SIZE)],
    [1, -1].flatMap((sign) => new Array(SIZE).fill(sign * Math.SQRT1_2)),
  );

test('the sums of squares of values and of differences have the spread and the lower tail of χ²', () => {
  const model = {
    innerProduct: { factor: { solveUpper() {} }, solveError: 0, slack: 0 },
    system: { kept: all, unknowns: SIZE },
    size: SIZE,
    scratch: new Float64Array(12 * SIZE),
  };
  const { ofUnknowns, ofRows } = dualNorms(model, [1, 2, 64].map(differences), PROBES);
  const least = PROBES * leastShare(PROBES, 1e-10 / (4 * SIZE));
  for (const weights of [ofUnknowns, ...ofRows]) {
    // By Wilson and Hilferty, the cube root of χ² over its mean is very nearly normal.
    const variance = 2 / (9 * PROBES);
    const scores = weights.map(
      (w) => (Math.cbrt((least * w * w) / PROBES) - 1 + variance) / Math.sqrt(variance),
    );
    const mean = (of) => scores.reduce((sum, z) => sum + of(z), 0) / SIZE;
    expect(Math.abs(mean((z) => z))).toBeLessThan(0.05);
    expect(Math.abs(mean((z) => z * z) - 1)).toBeLessThan(0.07);
    expect(Math.abs(mean((z) => Number(z < -2)) - 0.02275)).toBeLessThan(0.007);
    expect(Math.min(...scores)).toBeGreaterThan(-5);
    expect(Math.min(...weights)).toBeGreaterThan(1);
  }
});
