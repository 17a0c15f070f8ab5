import type { SparseMatrix } from '../sparse/matrix.ts';

/** In each round, an entry must reach this share of the largest in its row and in its column. */
const DOMINANCE = [0.99, 0.5];

/**
 * Each unknown's partner in a likely 2×2 pivot, or −1: the two are coupled more strongly than either
 * is to itself, as a state is to its adjoint. A pressure mostly stays single, since it gains a
 * diagonal from whichever of its many velocities go first.
 */
export function pairUnknowns(matrix: SparseMatrix, scale: Float64Array): Int32Array {
  const { rows, rowStart, column, values } = matrix;
  const own = new Float64Array(rows);
  const largest = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const strength = Math.abs(values[k]) * scale[i] * scale[column[k]];
      if (column[k] === i) own[i] = strength;
      largest[i] = Math.max(largest[i], strength);
    }
  }
  const partner = new Int32Array(rows).fill(-1);
  for (const share of DOMINANCE) {
    for (let i = 0; i < rows; i++) {
      if (partner[i] >= 0) continue;
      let best = Math.max(own[i], share * largest[i]);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = column[k];
        const strength = Math.abs(values[k]) * scale[i] * scale[j];
        if (partner[j] < 0 && strength > best && strength > Math.max(own[j], share * largest[j])) {
          best = strength;
          partner[i] = j;
        }
      }
      if (partner[i] >= 0) partner[partner[i]] = i;
    }
  }
  return partner;
}

/** The least symmetric pattern around the given one in which partners have equal rows. */
export function joinPartners(pattern: SparseMatrix, partner: Int32Array): SparseMatrix {
  if (partner.every((other) => other < 0)) return pattern;
  const { rows } = pattern;
  const rowStart = new Int32Array(rows + 1);
  visitJoined(pattern, partner, (row) => rowStart[row + 1]++);
  for (let i = 0; i < rows; i++) rowStart[i + 1] += rowStart[i];
  const column = new Int32Array(rowStart[rows]);
  const next = rowStart.slice();
  visitJoined(pattern, partner, (row, j) => (column[next[row]++] = j));
  return { rows, columns: rows, rowStart, column, values: new Float64Array(0) };
}

/** Visits each entry of the joined pattern once, column by column. */
function visitJoined(
  { rows, rowStart, column }: SparseMatrix,
  partner: Int32Array,
  visit: (row: number, column: number) => void,
): void {
  const seenIn = new Int32Array(rows).fill(-1);
  for (let j = 0; j < rows; j++) {
    for (let member = j; member >= 0; member = member === j ? partner[j] : -1) {
      for (let k = rowStart[member]; k < rowStart[member + 1]; k++) {
        for (let i = column[k]; i >= 0 && seenIn[i] !== j; i = partner[i]) {
          seenIn[i] = j;
          visit(i, j);
        }
      }
    }
  }
}
