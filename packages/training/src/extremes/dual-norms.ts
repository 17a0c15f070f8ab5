// Upper bounds of the dual norms of very many functionals at once. docs/contributing/maxima.md has the proof.
import { magnitudesOf, multiply, scatter, seededRandom, type SparseMatrix } from '@ritz/linalg';
import type { FullModel } from '../full/full-model.ts';

/** The chance that any of the bounds is too small. */
const CHANCE = 1e-10;
/** Of the probes that share a pass over the factor. */
const AT_A_TIME = 12;
/** What a sum of squares may lose to underflow, once its root is taken. */
const LOST_LENGTH = 1e-150;

/**
 * For each of the user's unknowns and each row of the `maps`, a weight w such that no error e changes
 * it by more than w ‖e‖ in X. More `probes` give smaller weights; as many as there are unknowns, exact ones.
 */
export function dualNorms(
  {
    innerProduct,
    system,
    size,
    scratch,
  }: Pick<FullModel, 'innerProduct' | 'system' | 'size' | 'scratch'>,
  maps: readonly SparseMatrix[],
  probes: number,
): { ofUnknowns: Float64Array; ofRows: Float64Array[] } {
  const { kept, unknowns } = system;
  const ofUnknowns = new Float64Array(unknowns);
  const ofRows = maps.map(({ rows }) => new Float64Array(rows));
  const images = maps.map(({ rows }) => new Float64Array(rows));
  const whole = new Float64Array(unknowns);
  const isExact = size <= probes;
  const total = Math.min(size, probes);
  const random = seededRandom(size);
  for (let first = 0; first < total; first += AT_A_TIME) {
    const count = Math.min(AT_A_TIME, total - first);
    const block = scratch.subarray(0, count * size);
    if (isExact) block.fill(0);
    else fillNormal(block, random);
    for (let k = 0; isExact && k < count; k++) block[k * size + first + k] = 1;
    innerProduct.factor.solveUpper(block, count);
    for (let k = 0; k < count; k++) {
      addSquares(ofUnknowns, scatter(whole, kept, block.subarray(k * size, (k + 1) * size)));
      maps.forEach((map, m) => addSquares(ofRows[m], multiply(map, whole, images[m])));
    }
  }
  const rows = maps.reduce((sum, map) => sum + map.rows, size);
  const least = isExact ? 1 : Math.sqrt(probes * leastShare(probes, CHANCE / rows));
  const lost = 2 * innerProduct.solveError * Math.sqrt(size * (isExact ? 1 : probes));
  const factor = (1 + innerProduct.slack) / Math.max(least - lost, 0);
  const weight = (squares: number): number => factor * (Math.sqrt(squares) + LOST_LENGTH);
  ofUnknowns.forEach((squares, i) => (ofUnknowns[i] = weight(squares)));
  maps.forEach((map, m) => {
    const magnitudes = multiply(magnitudesOf(map), ofUnknowns, images[m]);
    for (let i = 0; i < map.rows; i++) {
      const rounding = (map.rowStart[i + 1] - map.rowStart[i] + probes) * Number.EPSILON;
      ofRows[m][i] = weight(ofRows[m][i]) + rounding * magnitudes[i];
    }
  });
  return { ofUnknowns, ofRows };
}

/** A share t for which χ² with these degrees is under t times its mean with at most this chance, by Chernoff's bound. */
export function leastShare(degrees: number, chance: number): number {
  // t e^(1 − t) = c is solved by an iteration that rises to the root, so each step is on the safe side.
  const c = chance ** (2 / degrees);
  let t = 0;
  for (let step = 0; step < 50; step++) t = c * Math.exp(t - 1);
  return t;
}

/** Marsaglia's polar method. */
function fillNormal(x: Float64Array, random: () => number): void {
  for (let i = 0; i < x.length;) {
    const a = 2 * random() - 1;
    const b = 2 * random() - 1;
    const square = a * a + b * b;
    if (square >= 1) continue;
    const scale = Math.sqrt((-2 * Math.log(square)) / square);
    x[i++] = a * scale;
    if (i < x.length) x[i++] = b * scale;
  }
}

function addSquares(sums: Float64Array, x: Float64Array): void {
  for (let i = 0; i < sums.length; i++) sums[i] += x[i] * x[i];
}
