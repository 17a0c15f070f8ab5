// Products with `count` short columns that are `stride` bytes apart. Each has `bytes` in use, a multiple of 64.

/** y = base + A x, where a `base` of 0 stands for zeros. Gives the sum of y's squares. */
export function combineColumns(
  a: usize,
  stride: usize,
  bytes: usize,
  count: usize,
  x: usize,
  base: usize,
  y: usize,
): f64 {
  const end = x + 8 * count;
  let squares = f64x2.splat(0);
  for (let row: usize = 0; row < bytes; row += 64) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    if (base !== 0) {
      s0 = v128.load(base + row);
      s1 = v128.load(base + row, 16);
      s2 = v128.load(base + row, 32);
      s3 = v128.load(base + row, 48);
    }
    for (let at = x, column = a + row; at < end; at += 8, column += stride) {
      const weight = v128.load64_splat(at);
      s0 = plus(s0, weight, v128.load(column));
      s1 = plus(s1, weight, v128.load(column, 16));
      s2 = plus(s2, weight, v128.load(column, 32));
      s3 = plus(s3, weight, v128.load(column, 48));
    }
    v128.store(y + row, s0);
    v128.store(y + row, s1, 16);
    v128.store(y + row, s2, 32);
    v128.store(y + row, s3, 48);
    squares = f64x2.add(
      squares,
      f64x2.add(plus(f64x2.mul(s0, s0), s1, s1), plus(f64x2.mul(s2, s2), s3, s3)),
    );
  }
  return total(squares);
}

/** y = Aᵀ x. */
export function dotColumns(
  a: usize,
  stride: usize,
  bytes: usize,
  count: usize,
  x: usize,
  y: usize,
): void {
  for (; count > 0; count--, a += stride, y += 8) store<f64>(y, inline.always(dot(a, x, bytes)));
}

/** Takes each unit column out of x in turn, and puts its share in y. Gives the sum of the squares left. */
export function sweepColumns(
  a: usize,
  stride: usize,
  bytes: usize,
  count: usize,
  x: usize,
  y: usize,
): f64 {
  let share = dot(count > 0 ? a : x, x, bytes);
  for (; count > 0; count--, a += stride, y += 8) {
    store<f64>(y, share);
    // One pass takes this column out and finds the next one's share.
    const next = count > 1 ? a + stride : x;
    const weight = f64x2.splat(-share);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    for (let i: usize = 0; i < bytes; i += 32) {
      const x0 = plus(v128.load(x + i), weight, v128.load(a + i));
      const x1 = plus(v128.load(x + i, 16), weight, v128.load(a + i, 16));
      v128.store(x + i, x0);
      v128.store(x + i, x1, 16);
      s0 = plus(s0, x0, v128.load(next + i));
      s1 = plus(s1, x1, v128.load(next + i, 16));
    }
    share = total(f64x2.add(s0, s1));
  }
  return share;
}

/** y = w x. Gives the sum of y's magnitudes. */
export function scaleColumn(x: usize, bytes: usize, w: f64, y: usize): f64 {
  const weight = f64x2.splat(w);
  let sum = f64x2.splat(0);
  for (let i: usize = 0; i < bytes; i += 16) {
    const entries = f64x2.mul(weight, v128.load(x + i));
    v128.store(y + i, entries);
    sum = f64x2.add(sum, f64x2.abs(entries));
  }
  return total(sum);
}

function dot(a: usize, b: usize, bytes: usize): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (const end = a + bytes; a < end; a += 64, b += 64) {
    s0 = plus(s0, v128.load(a), v128.load(b));
    s1 = plus(s1, v128.load(a, 16), v128.load(b, 16));
    s2 = plus(s2, v128.load(a, 32), v128.load(b, 32));
    s3 = plus(s3, v128.load(a, 48), v128.load(b, 48));
  }
  return total(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
}

function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function total(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}
