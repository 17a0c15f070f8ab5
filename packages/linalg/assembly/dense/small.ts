// Left-looking factorizations P A = L U of a small matrix, in place, with a unit L, in tiles of four
// by four. Columns are quadBytes(n) apart, and there is room for whole tiles. What the rows past n
// hold has no effect on the others.
import { addColumns, addFour, addMultiple } from './axpy';

/** Reads the lower triangle only. False unless the matrix is positive definite. */
export function factorSymmetric(a: usize, n: usize, pivots: usize): bool {
  const stride = quadBytes(n);
  clearPadding(a, n);
  for (let first: usize = 0; first < n; first += 4) {
    const end = min(first + 4, n);
    for (let i = first; i < n; i += 4) reduceTile(a, stride, i, first, first);
    for (let j = first; j < end; j++) {
      store<u32>(pivots + 4 * j, j as u32);
      if (!eliminateInTile(a, stride, j, end)) return false;
    }
    if (end < n) eliminateBelowTile(a, stride, first);
  }
  return true;
}

/** With partial pivoting. False if the matrix is singular. */
export function factorGeneral(a: usize, n: usize, pivots: usize): bool {
  const stride = quadBytes(n);
  clearPadding(a, n);
  for (let first: usize = 0; first < n; first += 4) {
    const end = min(first + 4, n);
    for (let i: usize = 0; i < n; i += 4) {
      reduceTile(a, stride, i, first, min(i, first));
      for (let j = first; i < first && j < end; j++) solveTile(a, stride, i, a + j * stride);
    }
    for (let j = first; j < end; j++) {
      const column = a + j * stride;
      let pivot = j;
      let largest = abs(load<f64>(column + 8 * j));
      for (let i = j + 1; i < n; i++) {
        const magnitude = abs(load<f64>(column + 8 * i));
        if (magnitude > largest) {
          pivot = i;
          largest = magnitude;
        }
      }
      store<u32>(pivots + 4 * j, pivot as u32);
      if (pivot !== j) for (let k: usize = 0; k < n; k++) swap(a + k * stride, j, pivot);
      if (!(largest > 0)) return false;
      inline.always(eliminateInPanel(a, stride, j, end));
    }
  }
  return true;
}

/** x ← A⁻¹ x. */
export function solveFactored(a: usize, n: usize, pivots: usize, x: usize): void {
  const stride = quadBytes(n);
  for (let j: usize = 0; j < n; j++) swap(x, j, load<u32>(pivots + 4 * j));
  for (let k: usize = 0; k < n; k += 4) {
    solveTile(a, stride, k, x);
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
  for (let end = n; end > 0;) {
    const first = (end - 1) & ~3;
    if (end - first === 4) solveUpperTile(a + first * stride + 8 * first, stride, x + 8 * first);
    else {
      for (let i = end; i-- > first;) {
        subtractRow(a, stride, i, i + 1, end, x);
        store<f64>(x + 8 * i, load<f64>(x + 8 * i) / load<f64>(a + i * stride + 8 * i));
      }
    }
    inline.always(
      addColumns(x, 8 * first, a + first * stride, stride, x + 8 * first, end - first, -1),
    );
    end = first;
  }
}

function quadBytes(n: usize): usize {
  return ((n + 3) >> 2) << 5;
}

function clearPadding(a: usize, n: usize): void {
  const stride = quadBytes(n);
  for (let at = a + n * stride, end = a + (stride >> 3) * stride; at < end; at += 16)
    v128.store(at, f64x2.splat(0));
}

/** The tile at row i and column j loses the product of L's and U's first `depth` columns and rows. */
function reduceTile(a: usize, stride: usize, i: usize, j: usize, depth: usize): void {
  const u0 = a + j * stride;
  const t0 = u0 + 8 * i;
  const t1 = t0 + stride;
  const t2 = t1 + stride;
  const t3 = t2 + stride;
  let low0 = v128.load(t0);
  let low1 = v128.load(t1);
  let low2 = v128.load(t2);
  let low3 = v128.load(t3);
  let high0 = v128.load(t0, 16);
  let high1 = v128.load(t1, 16);
  let high2 = v128.load(t2, 16);
  let high3 = v128.load(t3, 16);
  for (let u = u0, l = a + 8 * i, end = u0 + 8 * depth; u < end; u += 8, l += stride) {
    const low = v128.load(l);
    const high = v128.load(l, 16);
    let f = v128.load64_splat(u);
    low0 = f64x2.sub(low0, f64x2.mul(low, f));
    high0 = f64x2.sub(high0, f64x2.mul(high, f));
    f = v128.load64_splat(u + stride);
    low1 = f64x2.sub(low1, f64x2.mul(low, f));
    high1 = f64x2.sub(high1, f64x2.mul(high, f));
    f = v128.load64_splat(u + 2 * stride);
    low2 = f64x2.sub(low2, f64x2.mul(low, f));
    high2 = f64x2.sub(high2, f64x2.mul(high, f));
    f = v128.load64_splat(u + 3 * stride);
    low3 = f64x2.sub(low3, f64x2.mul(low, f));
    high3 = f64x2.sub(high3, f64x2.mul(high, f));
  }
  v128.store(t0, low0);
  v128.store(t1, low1);
  v128.store(t2, low2);
  v128.store(t3, low3);
  v128.store(t0, high0, 16);
  v128.store(t1, high1, 16);
  v128.store(t2, high2, 16);
  v128.store(t3, high3, 16);
}

/** Applies the inverse of L's diagonal tile at row i to those rows of x. */
function solveTile(a: usize, stride: usize, i: usize, x: usize): void {
  const l0 = a + i * stride + 8 * i;
  const l1 = l0 + stride;
  x += 8 * i;
  const x0 = load<f64>(x);
  const x1 = load<f64>(x, 8) - load<f64>(l0, 8) * x0;
  const x2 = load<f64>(x, 16) - load<f64>(l0, 16) * x0 - load<f64>(l1, 16) * x1;
  const x3 = load<f64>(x, 24) - load<f64>(l0, 24) * x0 - load<f64>(l1, 24) * x1;
  store<f64>(x, x1, 8);
  store<f64>(x, x2, 16);
  store<f64>(x, x3 - load<f64>(l1 + stride, 24) * x2, 24);
}

/** Applies the inverse of U's diagonal tile at `u0` to four entries. No division waits for another. */
function solveUpperTile(u0: usize, stride: usize, x: usize): void {
  const u1 = u0 + stride;
  const u2 = u1 + stride;
  const u3 = u2 + stride;
  const x3 = load<f64>(x, 24) * (1 / load<f64>(u3, 24));
  const x2 = (load<f64>(x, 16) - load<f64>(u3, 16) * x3) * (1 / load<f64>(u2, 16));
  const rest1 = load<f64>(x, 8) - load<f64>(u3, 8) * x3 - load<f64>(u2, 8) * x2;
  const x1 = rest1 * (1 / load<f64>(u1, 8));
  const rest0 = load<f64>(x) - load<f64>(u3) * x3 - load<f64>(u2) * x2 - load<f64>(u1) * x1;
  store<f64>(x, rest0 * (1 / load<f64>(u0)));
  store<f64>(x, x1, 8);
  store<f64>(x, x2, 16);
  store<f64>(x, x3, 24);
}

/** Column j of a symmetric tile on the diagonal. Row j of U is that column before its division. */
function eliminateInTile(a: usize, stride: usize, j: usize, end: usize): bool {
  const column = a + j * stride;
  const pivot = load<f64>(column + 8 * j);
  const inverse = 1 / pivot;
  for (let k = j + 1; k < end; k++) {
    const later = a + k * stride;
    const upper = load<f64>(column + 8 * k);
    const lower = upper * inverse;
    for (let i = k; i < end; i++)
      store<f64>(later + 8 * i, load<f64>(later + 8 * i) - lower * load<f64>(column + 8 * i));
    store<f64>(later + 8 * j, upper);
    store<f64>(column + 8 * k, lower);
  }
  return pivot > 0;
}

/** Gives the four columns of L below a finished symmetric tile, and the four rows of U beside it. */
function eliminateBelowTile(a: usize, stride: usize, j: usize): void {
  const t0 = a + j * stride + 8 * j;
  const t1 = t0 + stride;
  const t2 = t1 + stride;
  const t3 = t2 + stride;
  const inverse0 = f64x2.splat(1 / load<f64>(t0));
  const inverse1 = f64x2.splat(1 / load<f64>(t1, 8));
  const inverse2 = f64x2.splat(1 / load<f64>(t2, 16));
  const inverse3 = f64x2.splat(1 / load<f64>(t3, 24));
  for (let i: usize = 32, u = t3 + stride; i < stride - 8 * j; i += 16, u += 2 * stride) {
    const u0 = v128.load(t0 + i);
    const u1 = less(v128.load(t1 + i), u0, t0 + 8);
    const u2 = less(less(v128.load(t2 + i), u0, t0 + 16), u1, t1 + 16);
    const u3 = less(less(less(v128.load(t3 + i), u0, t0 + 24), u1, t1 + 24), u2, t2 + 24);
    v128.store(t0 + i, f64x2.mul(u0, inverse0));
    v128.store(t1 + i, f64x2.mul(u1, inverse1));
    v128.store(t2 + i, f64x2.mul(u2, inverse2));
    v128.store(t3 + i, f64x2.mul(u3, inverse3));
    v128.store(u, f64x2.shuffle(u0, u1, 0, 2));
    v128.store(u, f64x2.shuffle(u2, u3, 0, 2), 16);
    v128.store(u + stride, f64x2.shuffle(u0, u1, 1, 3));
    v128.store(u + stride, f64x2.shuffle(u2, u3, 1, 3), 16);
  }
}

/** y − x times the number at `weight`. */
function less(y: v128, x: v128, weight: usize): v128 {
  return f64x2.sub(y, f64x2.mul(x, v128.load64_splat(weight)));
}

/** Divides column j by its pivot, and takes it out of the columns after it, up to `end`. */
function eliminateInPanel(a: usize, stride: usize, j: usize, end: usize): void {
  const column = a + j * stride;
  const inverse = 1 / load<f64>(column + 8 * j);
  // Pairs of rows start at an even one, which may leave one row before them.
  const paired: usize = 8 * ((j + 2) & ~1);
  const single = (j & 1) === 0;
  const factor = single ? inverse * load<f64>(column + 8 * j, 8) : 0;
  if (single) store<f64>(column + 8 * j, factor, 8);
  for (let at = column + paired; at < column + stride; at += 16)
    v128.store(at, f64x2.mul(v128.load(at), f64x2.splat(inverse)));
  for (let later = column + stride; later < a + end * stride; later += stride) {
    const weight = load<f64>(later + 8 * j);
    if (single) store<f64>(later + 8 * j, load<f64>(later + 8 * j, 8) - factor * weight, 8);
    inline.always(addMultiple(later + paired, stride - paired, column + paired, -weight));
  }
}

/** x_i −= Σ a_ik x_k over first ≤ k < end. */
function subtractRow(a: usize, stride: usize, i: usize, first: usize, end: usize, x: usize): void {
  let sum = load<f64>(x + 8 * i);
  for (let k = first; k < end; k++) sum -= load<f64>(a + k * stride + 8 * i) * load<f64>(x + 8 * k);
  store<f64>(x + 8 * i, sum);
}

function swap(x: usize, i: usize, j: usize): void {
  const kept = load<f64>(x + 8 * i);
  store<f64>(x + 8 * i, load<f64>(x + 8 * j));
  store<f64>(x + 8 * j, kept);
}
