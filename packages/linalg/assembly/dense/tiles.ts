// Sums of terms Σ_q w_q A_q, stored so that every product reads memory in order: column by column,
// each column in tiles of eight rows, and each tile once for every term.
import { addMultiple } from './axpy';

const TILE: usize = 64;

/** y += Σ_q w_q A_q over `tiles` tiles; or y = that, unless `accumulate`. */
export function combineTiles(
  a: usize,
  tiles: usize,
  terms: usize,
  w: usize,
  y: usize,
  accumulate: bool,
): void {
  const lastWeight = w + 8 * terms;
  for (const end = y + tiles * TILE; y < end; y += TILE) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    if (accumulate) {
      s0 = v128.load(y);
      s1 = v128.load(y, 16);
      s2 = v128.load(y, 32);
      s3 = v128.load(y, 48);
    }
    for (let at = w; at < lastWeight; at += 8, a += TILE) {
      const weight = v128.load64_splat(at);
      s0 = f64x2.add(s0, f64x2.mul(weight, v128.load(a)));
      s1 = f64x2.add(s1, f64x2.mul(weight, v128.load(a, 16)));
      s2 = f64x2.add(s2, f64x2.mul(weight, v128.load(a, 32)));
      s3 = f64x2.add(s3, f64x2.mul(weight, v128.load(a, 48)));
    }
    v128.store(y, s0);
    v128.store(y, s1, 16);
    v128.store(y, s2, 32);
    v128.store(y, s3, 48);
  }
}

/**
 * y = Σ_q w_q A_q in its first `count` rows and columns, for symmetric terms with `tiles` in every
 * column. The tiles above the diagonal are mirrored, not summed.
 */
export function combineSymmetric(
  a: usize,
  tiles: usize,
  terms: usize,
  count: usize,
  w: usize,
  y: usize,
): void {
  const stride = tiles * TILE;
  for (let j: usize = 0; j < count; j++) {
    const at = j * stride + (j >> 3) * TILE;
    inline.always(
      combineTiles(a + at * terms, ((count + 7) >> 3) - (j >> 3), terms, w, y + at, false),
    );
  }
  for (let j: usize = 8; j < count; j += 2) {
    let from = y + 8 * j;
    for (let to = y + j * stride, end = to + (j >> 3) * TILE; to < end; to += 16) {
      const left = v128.load(from);
      const right = v128.load(from + stride);
      v128.store(to, f64x2.shuffle(left, right, 0, 2));
      if (j + 1 < count) v128.store(to + stride, f64x2.shuffle(left, right, 1, 3));
      from += 2 * stride;
    }
  }
}

/**
 * y += S x for S = Σ_q w_q A_q in one pass, in the tiles `from` up to `to` of each column. Those of S
 * are written to `sum`, unless that is 0.
 */
export function addCombinedColumns(
  columns: usize,
  tiles: usize,
  terms: usize,
  count: usize,
  from: usize,
  to: usize,
  w: usize,
  x: usize,
  y: usize,
  sum: usize,
): void {
  const lastWeight = w + 8 * terms;
  for (let start: usize = 0; count > 0; count--, tiles += 4, x += 8) {
    const height: usize = load<u32>(tiles);
    let a = columns + (start + from * TILE) * terms;
    for (let row = from * TILE, end = min(to, height) * TILE; row < end; row += TILE) {
      let weight = v128.load64_splat(w);
      let s0 = f64x2.mul(weight, v128.load(a));
      let s1 = f64x2.mul(weight, v128.load(a, 16));
      let s2 = f64x2.mul(weight, v128.load(a, 32));
      let s3 = f64x2.mul(weight, v128.load(a, 48));
      a += TILE;
      for (let at = w + 8; at < lastWeight; at += 8, a += TILE) {
        weight = v128.load64_splat(at);
        s0 = f64x2.add(s0, f64x2.mul(weight, v128.load(a)));
        s1 = f64x2.add(s1, f64x2.mul(weight, v128.load(a, 16)));
        s2 = f64x2.add(s2, f64x2.mul(weight, v128.load(a, 32)));
        s3 = f64x2.add(s3, f64x2.mul(weight, v128.load(a, 48)));
      }
      if (sum !== 0) {
        const kept = sum + start + row;
        v128.store(kept, s0);
        v128.store(kept, s1, 16);
        v128.store(kept, s2, 32);
        v128.store(kept, s3, 48);
      }
      const out = y + row;
      weight = v128.load64_splat(x);
      v128.store(out, f64x2.add(v128.load(out), f64x2.mul(weight, s0)));
      v128.store(out, f64x2.add(v128.load(out, 16), f64x2.mul(weight, s1)), 16);
      v128.store(out, f64x2.add(v128.load(out, 32), f64x2.mul(weight, s2)), 32);
      v128.store(out, f64x2.add(v128.load(out, 48), f64x2.mul(weight, s3)), 48);
    }
    start += height * TILE;
  }
}

/** y += Σ_j x_j (column j), for every term at once. The columns' counts of `tiles` never fall. */
export function addTiledColumns(
  a: usize,
  tiles: usize,
  terms: usize,
  count: usize,
  x: usize,
  y: usize,
): void {
  const unit = terms * TILE;
  for (; count >= 4; count -= 4, tiles += 16, x += 32) {
    const common = unit * load<u32>(tiles);
    const a1 = a + common;
    const a2 = a1 + unit * load<u32>(tiles, 4);
    const a3 = a2 + unit * load<u32>(tiles, 8);
    const next = a3 + unit * load<u32>(tiles, 12);
    const x0 = v128.load64_splat(x);
    const x1 = v128.load64_splat(x, 8);
    const x2 = v128.load64_splat(x, 16);
    const x3 = v128.load64_splat(x, 24);
    for (let i: usize = 0; i < common; i += 32) {
      const p0 = a + i;
      const p1 = a1 + i;
      const p2 = a2 + i;
      const p3 = a3 + i;
      const out = y + i;
      let s = f64x2.add(f64x2.mul(x0, v128.load(p0)), f64x2.mul(x1, v128.load(p1)));
      let t = f64x2.add(f64x2.mul(x0, v128.load(p0, 16)), f64x2.mul(x1, v128.load(p1, 16)));
      s = f64x2.add(s, f64x2.add(f64x2.mul(x2, v128.load(p2)), f64x2.mul(x3, v128.load(p3))));
      t = f64x2.add(
        t,
        f64x2.add(f64x2.mul(x2, v128.load(p2, 16)), f64x2.mul(x3, v128.load(p3, 16))),
      );
      v128.store(out, f64x2.add(v128.load(out), s));
      v128.store(out, f64x2.add(v128.load(out, 16), t), 16);
    }
    inline.always(addMultiple(y + common, a2 - a1 - common, a1 + common, load<f64>(x, 8)));
    inline.always(addMultiple(y + common, a3 - a2 - common, a2 + common, load<f64>(x, 16)));
    inline.always(addMultiple(y + common, next - a3 - common, a3 + common, load<f64>(x, 24)));
    a = next;
  }
  for (; count > 0; count--, tiles += 4, x += 8) {
    const bytes = unit * load<u32>(tiles);
    inline.always(addMultiple(y, bytes, a, load<f64>(x)));
    a += bytes;
  }
}

/** Copies `count` columns of `bytes` each, which were `stride` apart, next to each other. */
export function copyColumns(a: usize, stride: usize, count: usize, bytes: usize, y: usize): void {
  for (; count > 0; count--, a += stride, y += bytes) {
    for (let i: usize = 0; i < bytes; i += 16) v128.store(y + i, v128.load(a + i));
  }
}
