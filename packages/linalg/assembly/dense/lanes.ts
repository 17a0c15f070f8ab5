// The products of tiles.ts for eight points at once. A number here is the eight points' values side by
// side. Each lane gets the operations that one point gets there, in the same order, and so the same bits.
// A sum has its columns `stride` bytes apart. If it is `symmetric`, each starts at its diagonal tile of four.

export const NUMBER: usize = 64;
const TILE: usize = 64;

/** y = Σ_q w_q A_q in its first `count` rows and columns, for terms with `tiles` in every column. */
export function combineLanes(
  a: usize,
  tiles: usize,
  terms: usize,
  count: usize,
  w: usize,
  y: usize,
  stride: usize,
  symmetric: bool,
): void {
  for (let j: usize = 0; j < count; j++, a += tiles * terms * TILE, y += stride) {
    for (let i: usize = symmetric ? j & ~3 : 0; i < count; i += 2)
      inline.always(combineTwoRows(a, i, terms, w, 0, y + i * NUMBER));
  }
}

/** As `addCombinedColumns`, but it subtracts, and `from` and `to` count rows. They go in pairs. */
export function subtractCombinedLanes(
  a: usize,
  tiles: usize,
  terms: usize,
  count: usize,
  from: usize,
  to: usize,
  w: usize,
  x: usize,
  y: usize,
): void {
  for (; count > 0; count--, tiles += 4, x += NUMBER) {
    const height: usize = load<u32>(tiles);
    for (let i = from, end = min(to, 8 * height); i < end; i += 2)
      inline.always(combineTwoRows(a, i, terms, w, x, y + i * NUMBER));
    a += height * terms * TILE;
  }
}

/** y −= S x, as `addTiledColumns` would sum it. */
export function subtractImageLanes(
  a: usize,
  n: usize,
  stride: usize,
  x: usize,
  y: usize,
  symmetric: bool,
): void {
  for (let j: usize = 0; j < n; j += 4) {
    const count = min<usize>(4, n - j);
    const first = j * NUMBER;
    const mirrored: usize = symmetric ? j : 0;
    const own = mirrored * NUMBER;
    for (let at: usize = 0; at < NUMBER; at += 16) {
      const w = x + first + at;
      subtractColumns(y + at, mirrored, a + first + at, stride, NUMBER, w, count);
      subtractColumns(
        y + own + at,
        n - mirrored,
        a + j * stride + own + at,
        NUMBER,
        stride,
        w,
        count,
      );
    }
  }
}

/**
 * y −= A x in two lanes, for up to four columns, as `addColumns` would sum it. A's entries are `down`
 * and `across` bytes apart.
 */
export function subtractColumns(
  y: usize,
  rows: usize,
  a: usize,
  down: usize,
  across: usize,
  x: usize,
  count: usize,
): void {
  const end = y + rows * NUMBER;
  if (count < 4) {
    for (; count > 0; count--, a += across, x += NUMBER) {
      const weight = v128.load(x);
      for (let to = y, from = a; to < end; to += NUMBER, from += down)
        v128.store(to, minus(v128.load(to), weight, v128.load(from)));
    }
    return;
  }
  const x0 = v128.load(x);
  const x1 = v128.load(x, 64);
  const x2 = v128.load(x, 128);
  const x3 = v128.load(x, 192);
  for (let b = a + 2 * across; y < end; y += NUMBER, a += down, b += down) {
    const first = plus(f64x2.mul(x0, v128.load(a)), x1, v128.load(a + across));
    const second = plus(f64x2.mul(x2, v128.load(b)), x3, v128.load(b + across));
    v128.store(y, f64x2.sub(v128.load(y), f64x2.add(first, second)));
  }
}

/** Rows i and i + 1 of a column of Σ_q w_q A_q. They go to y, or with an `x`, y loses x times them. */
function combineTwoRows(column: usize, i: usize, terms: usize, w: usize, x: usize, y: usize): void {
  let a = column + (i >> 3) * terms * TILE + 8 * (i & 7);
  let first = v128.load64_splat(a);
  let second = v128.load64_splat(a, 8);
  let weight = v128.load(w);
  let s0 = f64x2.mul(weight, first);
  let t0 = f64x2.mul(weight, second);
  let s1 = f64x2.mul((weight = v128.load(w, 16)), first);
  let t1 = f64x2.mul(weight, second);
  let s2 = f64x2.mul((weight = v128.load(w, 32)), first);
  let t2 = f64x2.mul(weight, second);
  let s3 = f64x2.mul((weight = v128.load(w, 48)), first);
  let t3 = f64x2.mul(weight, second);
  for (const end = w + terms * NUMBER; (w += NUMBER) < end;) {
    first = v128.load64_splat((a += TILE));
    second = v128.load64_splat(a, 8);
    s0 = plus(s0, (weight = v128.load(w)), first);
    t0 = plus(t0, weight, second);
    s1 = plus(s1, (weight = v128.load(w, 16)), first);
    t1 = plus(t1, weight, second);
    s2 = plus(s2, (weight = v128.load(w, 32)), first);
    t2 = plus(t2, weight, second);
    s3 = plus(s3, (weight = v128.load(w, 48)), first);
    t3 = plus(t3, weight, second);
  }
  if (x !== 0) {
    s0 = minus(v128.load(y), (weight = v128.load(x)), s0);
    t0 = minus(v128.load(y, 64), weight, t0);
    s1 = minus(v128.load(y, 16), (weight = v128.load(x, 16)), s1);
    t1 = minus(v128.load(y, 80), weight, t1);
    s2 = minus(v128.load(y, 32), (weight = v128.load(x, 32)), s2);
    t2 = minus(v128.load(y, 96), weight, t2);
    s3 = minus(v128.load(y, 48), (weight = v128.load(x, 48)), s3);
    t3 = minus(v128.load(y, 112), weight, t3);
  }
  put(y, s0, s1, s2, s3);
  put(y + NUMBER, t0, t1, t2, t3);
}

function put(to: usize, s0: v128, s1: v128, s2: v128, s3: v128): void {
  v128.store(to, s0);
  v128.store(to, s1, 16);
  v128.store(to, s2, 32);
  v128.store(to, s3, 48);
}

function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function minus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}
