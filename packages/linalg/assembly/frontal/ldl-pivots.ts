// The inverse of the block diagonal D is kept as two numbers for each step: the diagonal entry, and
// the one below it, which is zero except at the first step of a 2×2 block.
import { COLUMN, Front, stripCount, stripOffset } from './front';
import { panelEntry, workStride } from './ldl-columns';

/** The bytes for each step. */
export const INVERSE: usize = 16;

/** Sets column j of L to a combination of the workspace's columns j and `other`. */
export function finishColumn(
  front: Front,
  panel: usize,
  work: usize,
  j: usize,
  weight: f64,
  other: usize,
  otherWeight: f64,
): void {
  const stride = workStride(front);
  const f = f64x2.splat(weight);
  const g = f64x2.splat(otherWeight);
  for (let strip = j >> 2, end = stripCount(front.size); strip < end; strip++) {
    const target = panel + stripOffset(strip, front.candidates) + j * COLUMN;
    const a = work + strip * stride + j * COLUMN;
    const b = work + strip * stride + other * COLUMN;
    v128.store(target, f64x2.add(f64x2.mul(v128.load(a), f), f64x2.mul(v128.load(b), g)));
    const high = f64x2.add(f64x2.mul(v128.load(a, 16), f), f64x2.mul(v128.load(b, 16), g));
    v128.store(target, high, 16);
  }
  store<f64>(panelEntry(front, panel, j, j), 1);
}

/** x ← D⁻¹ x on `lanes` interleaved vectors. */
export function solvePivotBlocks(inverses: usize, size: usize, x: usize, lanes: usize): void {
  const stride = lanes << 3;
  for (let i: usize = 0; i < size; i++) {
    const row = x + i * stride;
    const first = load<f64>(inverses + i * INVERSE);
    const coupling = load<f64>(inverses + i * INVERSE, 8);
    if (coupling === 0) {
      for (let at = row; at < row + stride; at += 8) store<f64>(at, first * load<f64>(at));
      continue;
    }
    const second = load<f64>(inverses + ++i * INVERSE);
    for (let at = row; at < row + stride; at += 8) {
      const a = load<f64>(at);
      const b = load<f64>(at + stride);
      store<f64>(at, first * a + coupling * b);
      store<f64>(at + stride, coupling * a + second * b);
    }
  }
}
