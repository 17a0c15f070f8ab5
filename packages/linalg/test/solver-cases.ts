import { Matrix } from 'ml-matrix';
import { meshMatrix, triangleMesh } from '../../../bench/meshes.ts';
import { seededRandom } from '../src/random.ts';
import { fromTriplets, multiply, rowIndices } from '../src/sparse/matrix.ts';

/** The symmetric pattern with a full diagonal and the entries below it for which `holds` is true. */
export function patternWhere(size, holds) {
  const row = [];
  const column = [];
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      if (i !== j && !holds(i, j)) continue;
      row.push(i, j);
      column.push(j, i);
    }
  }
  return fromTriplets(size, size, row, column, new Float64Array(row.length));
}

export const patterns = {
  diagonal: (size) => patternWhere(size, () => false),
  dense: (size) => patternWhere(size, () => true),
  path: (size) => patternWhere(size, (i, j) => i === j + 1),
  band: (size) => patternWhere(size, (i, j) => i - j < 7),
  arrow: (size) => patternWhere(size, (_, j) => j === 0),
  disconnected: (size, random) => patternWhere(size, (i, j) => (i - j) % 3 === 0 && random() < 0.3),
  scattered: (size, random) => patternWhere(size, () => random() < 4 / size),
  twins: (size) => patternWhere(size, (i, j) => [0, 1, 5].includes((i >> 2) - (j >> 2))),
  mesh: (size, random) => meshMatrix(triangleMesh(size + 3, Math.floor(1e6 * random()))),
};

/** The matrix with each value replaced by `entry(i, j, value)`. */
export function mapEntries(matrix, entry) {
  const row = rowIndices(matrix);
  return { ...matrix, values: matrix.values.map((a, k) => entry(row[k], matrix.column[k], a)) };
}

/** A diagonally dominant symmetric matrix, plus a skew one with entries up to `convection`. */
export function coercive(pattern, seed, convection = 0) {
  return mapEntries(pattern, (i, j) => {
    if (i === j) return pattern.rowStart[i + 1] - pattern.rowStart[i];
    const phase = seed + 12.9 * Math.min(i, j) ** 2 + 78.2 * Math.max(i, j);
    return Math.sin(phase) + Math.sign(i - j) * convection * Math.cos(3 * phase);
  });
}

export function randomVector(length, seed) {
  const random = seededRandom(seed);
  return Float64Array.from({ length }, () => 2 * random() - 1);
}

export function toDense(matrix) {
  const dense = Matrix.zeros(matrix.rows, matrix.columns);
  rowIndices(matrix).forEach((i, k) => dense.set(i, matrix.column[k], matrix.values[k]));
  return dense;
}

/** The largest difference, relative to the largest expected entry. */
export function relativeError(actual, expected) {
  const largest = (vector) => vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest(actual.map((value, i) => value - expected[i])) / largest(expected);
}

/** How far A x is from b. */
export function relativeResidual(matrix, x, b) {
  return relativeError(multiply(matrix, x), b);
}
