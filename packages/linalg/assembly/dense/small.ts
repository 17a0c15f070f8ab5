// Left-looking factorizations P A = L U of a small matrix, in place, with a unit L. Columns are
// pairBytes(n) apart.
import { addColumns, addFour, pairBytes } from './axpy';

/** Reads the lower triangle only. False unless the matrix is positive definite. */
export function factorSymmetric(a: usize, n: usize, pivots: usize): bool {
  const stride = pairBytes(n);
  for (let j: usize = 0; j < n; j++) {
    const column = a + j * stride;
    for (let k: usize = 0; k < j; k++) {
      const earlier = a + k * stride;
      store<f64>(column + 8 * k, load<f64>(earlier + 8 * k) * load<f64>(earlier + 8 * j));
    }
    // An odd count of rows runs one past the column, so the matrix's last row is done apart.
    const bytes = ((n - j) >> 1) << 4;
    inline.always(addColumns(column + 8 * j, bytes, a + 8 * j, stride, column, j, -1));
    if ((n - j) & 1) subtractRow(a, stride, n - 1, 0, j, column);
    store<u32>(pivots + 4 * j, j as u32);
    if (!(load<f64>(column + 8 * j) > 0)) return false;
    divideBelow(column, j, n);
  }
  return true;
}

/** With partial pivoting. False if the matrix is singular. */
export function factorGeneral(a: usize, n: usize, pivots: usize): bool {
  const stride = pairBytes(n);
  for (let j: usize = 0; j < n; j++) {
    const column = a + j * stride;
    eliminate(a, n, j, column);
    let pivot = j;
    for (let i = j + 1; i < n; i++) {
      if (abs(load<f64>(column + 8 * i)) > abs(load<f64>(column + 8 * pivot))) pivot = i;
    }
    store<u32>(pivots + 4 * j, pivot as u32);
    if (pivot !== j) for (let k: usize = 0; k < n; k++) swap(a + k * stride, j, pivot);
    if (!(abs(load<f64>(column + 8 * j)) > 0)) return false;
    divideBelow(column, j, n);
  }
  return true;
}

/** x ← A⁻¹ x. */
export function solveFactored(a: usize, n: usize, pivots: usize, x: usize): void {
  const stride = pairBytes(n);
  for (let j: usize = 0; j < n; j++) swap(x, j, load<u32>(pivots + 4 * j));
  eliminate(a, n, n, x);
  for (let end = n; end > 0;) {
    const first = (end - 1) & ~3;
    for (let i = end; i-- > first;) {
      subtractRow(a, stride, i, i + 1, end, x);
      store<f64>(x + 8 * i, load<f64>(x + 8 * i) / load<f64>(a + i * stride + 8 * i));
    }
    inline.always(
      addColumns(x, 8 * first, a + first * stride, stride, x + 8 * first, end - first, -1),
    );
    end = first;
  }
}

/** Applies the inverse of L's first `count` columns to x. */
function eliminate(a: usize, n: usize, count: usize, x: usize): void {
  const stride = pairBytes(n);
  let k: usize = 0;
  for (; k + 4 <= count; k += 4) {
    for (let i = k + 1; i < k + 4; i++) subtractRow(a, stride, i, k, i, x);
    const w = x + 8 * k;
    const below: usize = 8 * (k + 4);
    inline.always(
      addFour(
        x + below,
        stride - below,
        a + k * stride + below,
        stride,
        -load<f64>(w),
        -load<f64>(w, 8),
        -load<f64>(w, 16),
        -load<f64>(w, 24),
      ),
    );
  }
  for (let i = k + 1; i < n; i++) subtractRow(a, stride, i, k, min(i, count), x);
}

/** x_i −= Σ a_ik x_k over first ≤ k < end. */
function subtractRow(a: usize, stride: usize, i: usize, first: usize, end: usize, x: usize): void {
  let sum = load<f64>(x + 8 * i);
  for (let k = first; k < end; k++) sum -= load<f64>(a + k * stride + 8 * i) * load<f64>(x + 8 * k);
  store<f64>(x + 8 * i, sum);
}

function divideBelow(column: usize, j: usize, n: usize): void {
  const inverse = 1 / load<f64>(column + 8 * j);
  for (let i = j + 1; i < n; i++) store<f64>(column + 8 * i, inverse * load<f64>(column + 8 * i));
}

function swap(x: usize, i: usize, j: usize): void {
  const kept = load<f64>(x + 8 * i);
  store<f64>(x + 8 * i, load<f64>(x + 8 * j));
  store<f64>(x + 8 * j, kept);
}
