// Products with tall panels, whose columns are `stride` bytes long, a multiple of 64, and padded
// with zeros. Q's columns are taken four at a time and B's in pairs; C is Qᵀ B's shape, with
// columns `stepC` bytes apart. Only the bytes `from` up to `to` of each column are used.

/** Rows are taken in slices, so that B's slice stays in cache while Q streams past. */
const SLICE: usize = 4096;

/** aᵀ b, with an error under 8 ε/2 · |a|ᵀ|b| whatever the length: short sums, then Kahan's. */
export function compensatedDot(a: usize, b: usize, stride: usize): f64 {
  let sum = f64x2.splat(0);
  let lost = f64x2.splat(0);
  for (const end = a + stride; a < end; a += 64, b += 64) {
    const first = f64x2.add(
      f64x2.mul(v128.load(a), v128.load(b)),
      f64x2.mul(v128.load(a, 16), v128.load(b, 16)),
    );
    const second = f64x2.add(
      f64x2.mul(v128.load(a, 32), v128.load(b, 32)),
      f64x2.mul(v128.load(a, 48), v128.load(b, 48)),
    );
    const term = f64x2.sub(f64x2.add(first, second), lost);
    const next = f64x2.add(sum, term);
    lost = f64x2.sub(f64x2.sub(next, sum), term);
    sum = next;
  }
  return total(sum) - total(lost);
}

/** C += Qᵀ B. */
export function panelDots(
  q: usize,
  columns: usize,
  b: usize,
  vectors: usize,
  stride: usize,
  c: usize,
  stepC: usize,
  from: usize,
  to: usize,
): void {
  for (let start = from; start < to; start += SLICE) {
    const end = min(start + SLICE, to);
    for (let k: usize = 0; k < columns; k += 4) {
      for (let j: usize = 0; j < vectors; j += 2) {
        dotsTile(
          q + k * stride + start,
          b + j * stride + start,
          stride,
          end - start,
          c + j * stepC + 8 * k,
          stepC,
        );
      }
    }
  }
}

/** B −= Q C. */
export function panelSubtract(
  q: usize,
  columns: usize,
  b: usize,
  vectors: usize,
  stride: usize,
  c: usize,
  stepC: usize,
  from: usize,
  to: usize,
): void {
  for (let start = from; start < to; start += SLICE) {
    const end = min(start + SLICE, to);
    for (let k: usize = 0; k < columns; k += 4) {
      for (let j: usize = 0; j < vectors; j += 2) {
        subtractTile(
          q + k * stride + start,
          b + j * stride + start,
          stride,
          end - start,
          c + j * stepC + 8 * k,
          stepC,
        );
      }
    }
  }
}

function dotsTile(q: usize, b: usize, stride: usize, bytes: usize, c: usize, stepC: usize): void {
  let s00 = f64x2.splat(0);
  let s10 = s00,
    s20 = s00,
    s30 = s00,
    s01 = s00,
    s11 = s00,
    s21 = s00,
    s31 = s00;
  for (const end = q + bytes; q < end; q += 16, b += 16) {
    const b0 = v128.load(b);
    const b1 = v128.load(b + stride);
    const q0 = v128.load(q);
    s00 = f64x2.add(s00, f64x2.mul(q0, b0));
    s01 = f64x2.add(s01, f64x2.mul(q0, b1));
    const q1 = v128.load(q + stride);
    s10 = f64x2.add(s10, f64x2.mul(q1, b0));
    s11 = f64x2.add(s11, f64x2.mul(q1, b1));
    const q2 = v128.load(q + 2 * stride);
    s20 = f64x2.add(s20, f64x2.mul(q2, b0));
    s21 = f64x2.add(s21, f64x2.mul(q2, b1));
    const q3 = v128.load(q + 3 * stride);
    s30 = f64x2.add(s30, f64x2.mul(q3, b0));
    s31 = f64x2.add(s31, f64x2.mul(q3, b1));
  }
  v128.store(c, f64x2.add(v128.load(c), totals(s00, s10)));
  v128.store(c, f64x2.add(v128.load(c, 16), totals(s20, s30)), 16);
  c += stepC;
  v128.store(c, f64x2.add(v128.load(c), totals(s01, s11)));
  v128.store(c, f64x2.add(v128.load(c, 16), totals(s21, s31)), 16);
}

function subtractTile(
  q: usize,
  b: usize,
  stride: usize,
  bytes: usize,
  c: usize,
  stepC: usize,
): void {
  const c00 = v128.load64_splat(c),
    c10 = v128.load64_splat(c, 8),
    c20 = v128.load64_splat(c, 16),
    c30 = v128.load64_splat(c, 24);
  c += stepC;
  const c01 = v128.load64_splat(c),
    c11 = v128.load64_splat(c, 8),
    c21 = v128.load64_splat(c, 16),
    c31 = v128.load64_splat(c, 24);
  for (const end = q + bytes; q < end; q += 16, b += 16) {
    const q0 = v128.load(q);
    const q1 = v128.load(q + stride);
    let s0 = f64x2.add(f64x2.mul(q0, c00), f64x2.mul(q1, c10));
    let s1 = f64x2.add(f64x2.mul(q0, c01), f64x2.mul(q1, c11));
    const q2 = v128.load(q + 2 * stride);
    s0 = f64x2.add(s0, f64x2.mul(q2, c20));
    s1 = f64x2.add(s1, f64x2.mul(q2, c21));
    const q3 = v128.load(q + 3 * stride);
    s0 = f64x2.add(s0, f64x2.mul(q3, c30));
    s1 = f64x2.add(s1, f64x2.mul(q3, c31));
    v128.store(b, f64x2.sub(v128.load(b), s0));
    v128.store(b + stride, f64x2.sub(v128.load(b + stride), s1));
  }
}

function total(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

function totals(x: v128, y: v128): v128 {
  return f64x2.add(f64x2.shuffle(x, y, 0, 2), f64x2.shuffle(x, y, 1, 3));
}
