// `factorSymmetric` and `solveFactored` for the numbers of lanes.ts, again with the same bits. Two lanes
// are done at a time, so that their factors stay in the nearest cache. L and Uᵀ are lower triangles of
// such pairs, with columns `step` bytes apart. What the rows and columns past n hold has no effect.
import { NUMBER, subtractColumns } from './lanes';

/** x ← S⁻¹ x. False unless S is positive definite in every lane. */
export function solveLanes(s: usize, n: usize, stride: usize, l: usize, u: usize, x: usize): bool {
  const step = stride >> 2;
  for (let pair: usize = 0; pair < NUMBER; pair += 16) {
    for (let first: usize = 0; first < n; first += 4) {
      reducePanel(s + pair + first * stride, stride, l, u, n, first);
      const corner = first * (step + 16);
      if (!eliminateInTile(l + corner, u + corner, step, min<usize>(4, n - first))) return false;
      if (first + 4 < n) eliminateBelowTile(l + corner, u + corner, step, n - first);
    }
    solveLower(l, n, step, x + pair);
    solveUpper(u, n, step, x + pair);
  }
  return true;
}

/** Four columns of Uᵀ from `first` on become those of S, less what the earlier columns give. */
function reducePanel(s: usize, stride: usize, l: usize, u: usize, n: usize, first: usize): void {
  const step = stride >> 2;
  const row = u + 16 * first;
  const end = row + first * step;
  for (let i = first; i < n; i += 2) {
    let at = s + i * NUMBER;
    let a0 = v128.load(at);
    let b0 = v128.load(at, 64);
    let a1 = v128.load((at += stride));
    let b1 = v128.load(at, 64);
    let a2 = v128.load((at += stride));
    let b2 = v128.load(at, 64);
    let a3 = v128.load((at += stride));
    let b3 = v128.load(at, 64);
    for (let upper = row, lower = l + 16 * i; upper < end; upper += step, lower += step) {
      const a = v128.load(lower);
      const b = v128.load(lower, 16);
      let weight = v128.load(upper);
      a0 = minus(a0, a, weight);
      b0 = minus(b0, b, weight);
      a1 = minus(a1, a, (weight = v128.load(upper, 16)));
      b1 = minus(b1, b, weight);
      a2 = minus(a2, a, (weight = v128.load(upper, 32)));
      b2 = minus(b2, b, weight);
      a3 = minus(a3, a, (weight = v128.load(upper, 48)));
      b3 = minus(b3, b, weight);
    }
    at = u + first * step + 16 * i;
    putTwo(at, a0, b0);
    putTwo((at += step), a1, b1);
    putTwo((at += step), a2, b2);
    putTwo(at + step, a3, b3);
  }
}

/** Finishes a tile of `size` columns on the diagonal. L's diagonal gets the pivots' inverses. */
function eliminateInTile(l: usize, u: usize, step: usize, size: usize): bool {
  for (; size > 0; size--, l += step + 16, u += step + 16) {
    const pivot = v128.load(u);
    if (!i64x2.all_true(f64x2.gt(pivot, f64x2.splat(0)))) return false;
    const inverse = f64x2.div(f64x2.splat(1), pivot);
    v128.store(l, inverse);
    for (let k: usize = 16, later = u + step; k < 16 * size; k += 16, later += step) {
      const lower = f64x2.mul(v128.load(u + k), inverse);
      v128.store(l + k, lower);
      for (let i = k; i < 16 * size; i += 16)
        v128.store(later + i, minus(v128.load(later + i), lower, v128.load(u + i)));
    }
  }
  return true;
}

/** Finishes the four columns under such a tile, which with it have this many `rows`. */
function eliminateBelowTile(l0: usize, u0: usize, step: usize, rows: usize): void {
  const l1 = l0 + step;
  const l2 = l1 + step;
  const l3 = l2 + step;
  for (let i: usize = 64; i < 16 * rows; i += 16) {
    let at = u0 + i;
    const w0 = v128.load(at);
    v128.store(l0 + i, f64x2.mul(w0, v128.load(l0)));
    const w1 = minus(v128.load((at += step)), w0, v128.load(l0, 16));
    v128.store(at, w1);
    v128.store(l1 + i, f64x2.mul(w1, v128.load(l1, 16)));
    let w2 = minus(v128.load((at += step)), w0, v128.load(l0, 32));
    v128.store(at, (w2 = minus(w2, w1, v128.load(l1, 32))));
    v128.store(l2 + i, f64x2.mul(w2, v128.load(l2, 32)));
    let w3 = minus(v128.load((at += step)), w0, v128.load(l0, 48));
    w3 = minus(minus(w3, w1, v128.load(l1, 48)), w2, v128.load(l2, 48));
    v128.store(at, w3);
    v128.store(l3 + i, f64x2.mul(w3, v128.load(l3, 48)));
  }
}

function solveLower(l: usize, n: usize, step: usize, x: usize): void {
  for (; n > 0; n -= min<usize>(4, n), l += 4 * step + 64, x += 4 * NUMBER) {
    for (let i: usize = 1; i < min<usize>(4, n); i++) {
      let rest = v128.load(x + i * NUMBER);
      for (let k: usize = 0; k < i; k++)
        rest = minus(rest, v128.load(l + k * step + 16 * i), v128.load(x + k * NUMBER));
      v128.store(x + i * NUMBER, rest);
    }
    if (n > 4) subtractColumns(x + 4 * NUMBER, n - 4, l + 64, 16, step, x, 4);
  }
}

function solveUpper(u: usize, n: usize, step: usize, x: usize): void {
  for (let end = n; end > 0;) {
    const first = (end - 1) & ~3;
    // One point's solve has another order in a whole tile than in the last, and divides otherwise.
    const isWhole = end - first === 4;
    for (let i = end; i-- > first;) {
      const row = u + i * step;
      let rest = v128.load(x + i * NUMBER);
      for (let count: usize = 1; i + count < end; count++) {
        const k = isWhole ? end - count : i + count;
        rest = minus(rest, v128.load(row + 16 * k), v128.load(x + k * NUMBER));
      }
      const pivot = v128.load(row + 16 * i);
      v128.store(
        x + i * NUMBER,
        isWhole ? f64x2.mul(rest, f64x2.div(f64x2.splat(1), pivot)) : f64x2.div(rest, pivot),
      );
    }
    subtractColumns(x, first, u + 16 * first, step, 16, x + first * NUMBER, end - first);
    end = first;
  }
}

function minus(rest: v128, a: v128, b: v128): v128 {
  return f64x2.sub(rest, f64x2.mul(a, b));
}

function putTwo(to: usize, a: v128, b: v128): void {
  v128.store(to, a);
  v128.store(to, b, 16);
}
