// Kernels on 4×4 tiles. A factorized diagonal tile holds the reciprocals of its diagonal entries.
import { COLUMN, TILE } from './front';

/** t −= factor · source, for four consecutive numbers. */
export function subtractMultiple(t: usize, source: usize, factor: f64): void {
  const f = f64x2.splat(factor);
  v128.store(t, f64x2.sub(v128.load(t), f64x2.mul(v128.load(source), f)));
  v128.store(t, f64x2.sub(v128.load(t, 16), f64x2.mul(v128.load(source, 16), f)), 16);
}

export function scaleColumn(t: usize, factor: f64): void {
  const f = f64x2.splat(factor);
  v128.store(t, f64x2.mul(v128.load(t), f));
  v128.store(t, f64x2.mul(v128.load(t, 16), f), 16);
}

/**
 * T ← T − A Bᵀ, or −A Bᵀ if `overwrite`. T has its columns at t0 to t3. A has `depth` columns that
 * are `stride` bytes apart, and B is as many columns of a strip.
 */
export function subtractProduct(
  a: usize,
  b: usize,
  depth: usize,
  stride: usize,
  t0: usize,
  t1: usize,
  t2: usize,
  t3: usize,
  overwrite: bool,
): void {
  let low0 = f64x2.splat(0);
  let low1 = low0;
  let low2 = low0;
  let low3 = low0;
  let high0 = low0;
  let high1 = low0;
  let high2 = low0;
  let high3 = low0;
  if (!overwrite) {
    low0 = v128.load(t0);
    high0 = v128.load(t0, 16);
    low1 = v128.load(t1);
    high1 = v128.load(t1, 16);
    low2 = v128.load(t2);
    high2 = v128.load(t2, 16);
    low3 = v128.load(t3);
    high3 = v128.load(t3, 16);
  }
  // Two strips take four columns a turn. Without the tests between them, V8 would load all four at
  // once and run out of registers.
  if (stride === COLUMN)
    for (; ; a += TILE, b += TILE, depth -= 4) {
      if (depth === 0) break;
      let low = v128.load(a);
      let high = v128.load(a, 16);
      let f = v128.load64_splat(b);
      low0 = f64x2.sub(low0, f64x2.mul(low, f));
      high0 = f64x2.sub(high0, f64x2.mul(high, f));
      f = v128.load64_splat(b, 8);
      low1 = f64x2.sub(low1, f64x2.mul(low, f));
      high1 = f64x2.sub(high1, f64x2.mul(high, f));
      f = v128.load64_splat(b, 16);
      low2 = f64x2.sub(low2, f64x2.mul(low, f));
      high2 = f64x2.sub(high2, f64x2.mul(high, f));
      f = v128.load64_splat(b, 24);
      low3 = f64x2.sub(low3, f64x2.mul(low, f));
      high3 = f64x2.sub(high3, f64x2.mul(high, f));
      if (depth === 1) break;
      low = v128.load(a, 32);
      high = v128.load(a, 48);
      f = v128.load64_splat(b, 32);
      low0 = f64x2.sub(low0, f64x2.mul(low, f));
      high0 = f64x2.sub(high0, f64x2.mul(high, f));
      f = v128.load64_splat(b, 40);
      low1 = f64x2.sub(low1, f64x2.mul(low, f));
      high1 = f64x2.sub(high1, f64x2.mul(high, f));
      f = v128.load64_splat(b, 48);
      low2 = f64x2.sub(low2, f64x2.mul(low, f));
      high2 = f64x2.sub(high2, f64x2.mul(high, f));
      f = v128.load64_splat(b, 56);
      low3 = f64x2.sub(low3, f64x2.mul(low, f));
      high3 = f64x2.sub(high3, f64x2.mul(high, f));
      if (depth === 2) break;
      low = v128.load(a, 64);
      high = v128.load(a, 80);
      f = v128.load64_splat(b, 64);
      low0 = f64x2.sub(low0, f64x2.mul(low, f));
      high0 = f64x2.sub(high0, f64x2.mul(high, f));
      f = v128.load64_splat(b, 72);
      low1 = f64x2.sub(low1, f64x2.mul(low, f));
      high1 = f64x2.sub(high1, f64x2.mul(high, f));
      f = v128.load64_splat(b, 80);
      low2 = f64x2.sub(low2, f64x2.mul(low, f));
      high2 = f64x2.sub(high2, f64x2.mul(high, f));
      f = v128.load64_splat(b, 88);
      low3 = f64x2.sub(low3, f64x2.mul(low, f));
      high3 = f64x2.sub(high3, f64x2.mul(high, f));
      if (depth === 3) break;
      low = v128.load(a, 96);
      high = v128.load(a, 112);
      f = v128.load64_splat(b, 96);
      low0 = f64x2.sub(low0, f64x2.mul(low, f));
      high0 = f64x2.sub(high0, f64x2.mul(high, f));
      f = v128.load64_splat(b, 104);
      low1 = f64x2.sub(low1, f64x2.mul(low, f));
      high1 = f64x2.sub(high1, f64x2.mul(high, f));
      f = v128.load64_splat(b, 112);
      low2 = f64x2.sub(low2, f64x2.mul(low, f));
      high2 = f64x2.sub(high2, f64x2.mul(high, f));
      f = v128.load64_splat(b, 120);
      low3 = f64x2.sub(low3, f64x2.mul(low, f));
      high3 = f64x2.sub(high3, f64x2.mul(high, f));
    }
  else
    for (const end = b + depth * COLUMN; b < end; a += stride, b += COLUMN) {
      const low = v128.load(a);
      const high = v128.load(a, 16);
      let f = v128.load64_splat(b);
      low0 = f64x2.sub(low0, f64x2.mul(low, f));
      high0 = f64x2.sub(high0, f64x2.mul(high, f));
      f = v128.load64_splat(b, 8);
      low1 = f64x2.sub(low1, f64x2.mul(low, f));
      high1 = f64x2.sub(high1, f64x2.mul(high, f));
      f = v128.load64_splat(b, 16);
      low2 = f64x2.sub(low2, f64x2.mul(low, f));
      high2 = f64x2.sub(high2, f64x2.mul(high, f));
      f = v128.load64_splat(b, 24);
      low3 = f64x2.sub(low3, f64x2.mul(low, f));
      high3 = f64x2.sub(high3, f64x2.mul(high, f));
    }
  v128.store(t0, low0);
  v128.store(t0, high0, 16);
  v128.store(t1, low1);
  v128.store(t1, high1, 16);
  v128.store(t2, low2);
  v128.store(t2, high2, 16);
  v128.store(t3, low3);
  v128.store(t3, high3, 16);
}

/**
 * Subtracts from `width` columns of strip a, starting at column `done`, the product of the earlier
 * columns of strips a and b. The rest of a narrow tile's product goes to a scratch column.
 */
export function reduceTile(a: usize, b: usize, done: usize, width: usize, scratch: usize): void {
  if (done === 0) return;
  const t0 = a + done * COLUMN;
  const t1 = width > 1 ? t0 + COLUMN : scratch;
  const t2 = width > 2 ? t0 + 2 * COLUMN : scratch;
  const t3 = width > 3 ? t0 + 3 * COLUMN : scratch;
  subtractProduct(a, b, done, COLUMN, t0, t1, t2, t3, false);
}

/** T ← T D⁻ᵀ, for `width` columns and a factorized diagonal tile D. */
export function solveTile(tile: usize, diagonal: usize, width: usize): void {
  for (let j: usize = 0; j < width; j++) {
    const column = tile + j * COLUMN;
    let low = v128.load(column);
    let high = v128.load(column, 16);
    let entry = diagonal + (j << 3);
    for (let earlier = tile; earlier < column; earlier += COLUMN, entry += COLUMN) {
      const f = v128.load64_splat(entry);
      low = f64x2.sub(low, f64x2.mul(v128.load(earlier), f));
      high = f64x2.sub(high, f64x2.mul(v128.load(earlier, 16), f));
    }
    const reciprocal = v128.load64_splat(entry);
    v128.store(column, f64x2.mul(low, reciprocal));
    v128.store(column, f64x2.mul(high, reciprocal), 16);
  }
}

/** Cholesky on `width` columns of a diagonal tile; false unless each pivot is positive and finite. */
export function choleskyTile(tile: usize, width: usize): bool {
  for (let j: usize = 0; j < width; j++) {
    const column = tile + j * COLUMN;
    const pivot = load<f64>(column + (j << 3));
    if (!(pivot > 0 && pivot < Infinity)) return false;
    const reciprocal = 1 / sqrt(pivot);
    scaleColumn(column, reciprocal);
    for (let i: usize = 0; i < j; i++) store<f64>(column + (i << 3), 0);
    for (let later = j + 1; later < width; later++) {
      subtractMultiple(tile + later * COLUMN, column, load<f64>(column + (later << 3)));
    }
    store<f64>(column + (j << 3), reciprocal);
  }
  return true;
}

export function swap(a: usize, b: usize): void {
  const kept = load<f64>(a);
  store<f64>(a, load<f64>(b));
  store<f64>(b, kept);
}
