import { addColumns, pairBytes } from './axpy';

/**
 * y += A w for the first `count` columns and `rows` rows. Columns come in groups of four, each
 * group with its own column length in bytes, listed at `strides`.
 */
export function packedMultiplyAdd(
  a: usize,
  strides: usize,
  count: usize,
  rows: usize,
  w: usize,
  y: usize,
): void {
  const limit = pairBytes(rows);
  for (let k: usize = 0; k < count; k += 4, strides += 4, w += 32) {
    const stride = load<u32>(strides) as usize;
    inline.always(addColumns(y, min(stride, limit), a, stride, w, min(count - k, 4), 1));
    a += 4 * stride;
  }
}

/**
 * Column j of `result` = Σ_q w_q (column j · terms + q of A), for an n by n result. With `lower`,
 * only its lower triangle is sure to be right.
 */
export function combineColumns(
  a: usize,
  stride: usize,
  terms: usize,
  w: usize,
  n: usize,
  result: usize,
  lower: bool,
): void {
  const bytes = pairBytes(n);
  memory.fill(result, 0, n * bytes);
  for (let j: usize = 0; j < n; j++, a += terms * stride, result += bytes) {
    const skip = lower ? (j >> 1) << 4 : 0;
    inline.always(addColumns(result + skip, bytes - skip, a + skip, stride, w, terms, 1));
  }
}
