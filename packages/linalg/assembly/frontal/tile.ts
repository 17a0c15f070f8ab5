// Kernels on 4×4 tiles. A factorized diagonal tile holds the reciprocals of its diagonal entries.
import { COLUMN } from './front';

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

/** Writes the tile −A Bᵀ, for the first `depth` columns of two strips. */
export function negatedProduct(tile: usize, a: usize, b: usize, depth: usize): void {
  let low0 = f64x2.splat(0);
  let low1 = low0;
  let low2 = low0;
  let low3 = low0;
  let high0 = low0;
  let high1 = low0;
  let high2 = low0;
  let high3 = low0;
  for (const end = a + depth * COLUMN; a < end; a += COLUMN, b += COLUMN) {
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
  v128.store(tile, low0);
  v128.store(tile, high0, 16);
  v128.store(tile, low1, 32);
  v128.store(tile, high1, 48);
  v128.store(tile, low2, 64);
  v128.store(tile, high2, 80);
  v128.store(tile, low3, 96);
  v128.store(tile, high3, 112);
}

/** t += source, for four consecutive numbers. */
export function addColumn(t: usize, source: usize): void {
  v128.store(t, f64x2.add(v128.load(t), v128.load(source)));
  v128.store(t, f64x2.add(v128.load(t, 16), v128.load(source, 16)), 16);
}

/**
 * Subtracts from `width` columns of strip a, starting at column `done`, the product of the earlier
 * columns of strips a and b.
 */
export function reduceTile(a: usize, b: usize, done: usize, width: usize, scratch: usize): void {
  if (done === 0) return;
  negatedProduct(scratch, a, b, done);
  for (let j: usize = 0; j < width; j++) addColumn(a + (done + j) * COLUMN, scratch + j * COLUMN);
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
