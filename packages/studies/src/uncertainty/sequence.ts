// Sobol' points from irreducible polynomials, with Niederreiter's direction numbers, which need no
// table. A polynomial over GF(2) is an integer whose bits are its coefficients.

/** A sequence has at most 2 to this power points. */
const DIGITS = 24;
const ROUNDS = 4;

/** Each call of what it gives is the next point of the unit cube, in an array that is reused. */
export function scrambledSobol(dimension: number, random: () => number): () => Float64Array {
  const columns = irreducibles(dimension).map(directions);
  const keys = Int32Array.from({ length: 2 * ROUNDS * dimension }, () => random() * 2 ** 32);
  // Bit j of a coordinate is its digit of weight 2^−(j+1).
  const digits = new Int32Array(dimension);
  const point = new Float64Array(dimension);
  let count = 0;
  return () => {
    // In Gray's order, the next index differs from this one in one bit.
    const bit = 31 - Math.clz32(++count & -count);
    for (let i = 0, key = 0; i < dimension; i++) {
      let x = digits[i];
      digits[i] ^= columns[i][bit];
      // Owen's scrambling by a hash: sums and even products flip a digit by the earlier ones alone.
      for (let round = 0; round < ROUNDS; round++) {
        x = (x + keys[key++]) | 0;
        x ^= Math.imul(x, keys[key++] << 1);
      }
      point[i] = (reversed(x) + 0.5) / 2 ** 32;
    }
    return point;
  };
}

/** The columns of the matrix whose row qe + u is the series of x^(e−1−u) / p^(q+1) in 1/x. */
function directions(polynomial: number): Int32Array {
  const degree = degreeOf(polynomial);
  const columns = new Int32Array(DIGITS + 1);
  const series = new Uint8Array(DIGITS + 1);
  series[0] = 1;
  for (let row = 0; row <= DIGITS; row++) {
    for (let k = 1; row % degree === 0 && k <= DIGITS; k++) {
      for (let j = 1; j <= Math.min(k, degree); j++)
        series[k] ^= series[k - j] & (polynomial >> (degree - j));
    }
    for (let k = row; k <= DIGITS; k++) columns[k] |= series[k - row] << row;
  }
  return columns;
}

function irreducibles(count: number): number[] {
  const found: number[] = [];
  for (let candidate = 2; found.length < count; candidate++)
    if (found.every((factor) => remainder(candidate, factor) !== 0)) found.push(candidate);
  return found;
}

function remainder(dividend: number, divisor: number): number {
  let rest = dividend;
  for (let shift; (shift = degreeOf(rest) - degreeOf(divisor)) >= 0;) rest ^= divisor << shift;
  return rest;
}

function degreeOf(polynomial: number): number {
  return 31 - Math.clz32(polynomial);
}

function reversed(bits: number): number {
  let x = ((bits >>> 1) & 0x55555555) | ((bits & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  x = ((x >>> 8) & 0x00ff00ff) | ((x & 0x00ff00ff) << 8);
  return ((x >>> 16) | (x << 16)) >>> 0;
}
