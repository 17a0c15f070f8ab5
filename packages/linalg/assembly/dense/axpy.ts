// Lengths are in bytes and multiples of 16.

/** y += w a. */
export function addMultiple(y: usize, bytes: usize, a: usize, w: f64): void {
  const weight = f64x2.splat(w);
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(y + i, f64x2.add(v128.load(y + i), f64x2.mul(weight, v128.load(a + i))));
  }
}

/** y += w0 a0 + w1 a1 + w2 a2 + w3 a3, for four columns `stride` bytes apart. */
export function addFour(
  y: usize,
  bytes: usize,
  a0: usize,
  stride: usize,
  w0: f64,
  w1: f64,
  w2: f64,
  w3: f64,
): void {
  const a1 = a0 + stride;
  const a2 = a1 + stride;
  const a3 = a2 + stride;
  const v0 = f64x2.splat(w0);
  const v1 = f64x2.splat(w1);
  const v2 = f64x2.splat(w2);
  const v3 = f64x2.splat(w3);
  for (let i: usize = 0; i < bytes; i += 16) {
    const first = f64x2.add(f64x2.mul(v0, v128.load(a0 + i)), f64x2.mul(v1, v128.load(a1 + i)));
    const second = f64x2.add(f64x2.mul(v2, v128.load(a2 + i)), f64x2.mul(v3, v128.load(a3 + i)));
    v128.store(y + i, f64x2.add(v128.load(y + i), f64x2.add(first, second)));
  }
}

/** y += sign A w, for `count` columns `stride` bytes apart. */
export function addColumns(
  y: usize,
  bytes: usize,
  a: usize,
  stride: usize,
  w: usize,
  count: usize,
  sign: f64,
): void {
  for (; count >= 4; count -= 4, w += 32, a += 4 * stride) {
    const w0 = sign * load<f64>(w);
    const w1 = sign * load<f64>(w, 8);
    const w2 = sign * load<f64>(w, 16);
    const w3 = sign * load<f64>(w, 24);
    inline.always(addFour(y, bytes, a, stride, w0, w1, w2, w3));
  }
  for (; count > 0; count--, w += 8, a += stride) {
    inline.always(addMultiple(y, bytes, a, sign * load<f64>(w)));
  }
}
