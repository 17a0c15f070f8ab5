// One front's share of a triangular solve with one vector. Rows that only pad a strip hold zeros,
// and index a spare entry after the vector's end.
import { COLUMN, Front, TILE, indexAt, stripOffset } from './front';

/** x ← L⁻¹ x, for the front's columns of the side's triangle L, in its strips `from` up to `to`. */
export function frontForward(front: Front, side: usize, x: usize, from: usize, to: usize): void {
  const pivots = front.pivots;
  const own = x + (front.first << 3);
  let column = side + front.panel + stripOffset(from, pivots);
  for (let top = from << 2; top < to << 2; top += 4) {
    const rows = front.rows + (top << 2);
    let low = gather(x, rows);
    let high = gather(x, rows + 8);
    for (let known = own, end = own + (min(top, pivots) << 3); known < end; known += 8) {
      const f = v128.load64_splat(known);
      low = f64x2.sub(low, f64x2.mul(v128.load(column), f));
      high = f64x2.sub(high, f64x2.mul(v128.load(column, 16), f));
      column += COLUMN;
    }
    let x0 = f64x2.extract_lane(low, 0);
    let x1 = f64x2.extract_lane(low, 1);
    let x2 = f64x2.extract_lane(high, 0);
    let x3 = f64x2.extract_lane(high, 1);
    if (top < pivots) {
      const width = min<usize>(pivots - top, 4);
      x0 *= load<f64>(column);
      x1 -= x0 * load<f64>(column, 8);
      x2 -= x0 * load<f64>(column, 16);
      x3 -= x0 * load<f64>(column, 24);
      if (width > 1) {
        x1 *= load<f64>(column, 40);
        x2 -= x1 * load<f64>(column, 48);
        x3 -= x1 * load<f64>(column, 56);
      }
      if (width > 2) {
        x2 *= load<f64>(column, 80);
        x3 -= x2 * load<f64>(column, 88);
      }
      if (width > 3) x3 *= load<f64>(column, 120);
      column += width * COLUMN;
    }
    store<f64>(entry(x, rows, 0), x0);
    store<f64>(entry(x, rows, 1), x1);
    store<f64>(entry(x, rows, 2), x2);
    store<f64>(entry(x, rows, 3), x3);
  }
}

/** x ← L⁻ᵀ x, likewise. `own` is where the pivots' entries are, or a partial sum for them. */
export function frontBackward(
  front: Front,
  side: usize,
  x: usize,
  own: usize,
  from: usize,
  to: usize,
): void {
  const pivots = front.pivots;
  for (let strip = to; strip-- > from;) {
    const top = strip << 2;
    const rows = front.rows + (top << 2);
    const start = side + front.panel + stripOffset(strip, pivots);
    let x0 = load<f64>(entry(x, rows, 0));
    let x1 = load<f64>(entry(x, rows, 1));
    let x2 = load<f64>(entry(x, rows, 2));
    let x3 = load<f64>(entry(x, rows, 3));
    if (top < pivots) {
      const tile = start + strip * TILE;
      const solved = own + (top << 3);
      if (top + 3 < pivots) {
        x3 *= load<f64>(tile, 120);
        store<f64>(solved, x3, 24);
      }
      if (top + 2 < pivots) {
        x2 = (x2 - x3 * load<f64>(tile, 88)) * load<f64>(tile, 80);
        store<f64>(solved, x2, 16);
      }
      if (top + 1 < pivots) {
        x1 = (x1 - x3 * load<f64>(tile, 56) - x2 * load<f64>(tile, 48)) * load<f64>(tile, 40);
        store<f64>(solved, x1, 8);
      }
      x0 -= x3 * load<f64>(tile, 24) + x2 * load<f64>(tile, 16) + x1 * load<f64>(tile, 8);
      x0 *= load<f64>(tile);
      store<f64>(solved, x0);
    }
    const low = f64x2(x0, x1);
    const high = f64x2(x2, x3);
    for (let j = min(top, pivots); j-- > 0;) {
      subtractBoth(own + (j << 3), products(start + j * COLUMN, low, high));
    }
  }
}

/**
 * `frontForward` on four strips below the pivots, which are `gap` strips apart. Memory delivers four
 * distant streams much faster than one.
 */
export function forwardFour(front: Front, side: usize, x: usize, strip: usize, gap: usize): void {
  const pivots = front.pivots;
  const apart = gap * pivots * COLUMN;
  let column = side + front.panel + stripOffset(strip, pivots);
  const rows0 = front.rows + (strip << 4);
  const rows1 = front.rows + ((strip + gap) << 4);
  const rows2 = front.rows + ((strip + 2 * gap) << 4);
  const rows3 = front.rows + ((strip + 3 * gap) << 4);
  let low0 = gather(x, rows0);
  let high0 = gather(x, rows0 + 8);
  let low1 = gather(x, rows1);
  let high1 = gather(x, rows1 + 8);
  let low2 = gather(x, rows2);
  let high2 = gather(x, rows2 + 8);
  let low3 = gather(x, rows3);
  let high3 = gather(x, rows3 + 8);
  for (let known = x + (front.first << 3), end = known + (pivots << 3); known < end; known += 8) {
    const f = v128.load64_splat(known);
    low0 = f64x2.sub(low0, f64x2.mul(v128.load(column), f));
    high0 = f64x2.sub(high0, f64x2.mul(v128.load(column, 16), f));
    low1 = f64x2.sub(low1, f64x2.mul(v128.load(column + apart), f));
    high1 = f64x2.sub(high1, f64x2.mul(v128.load(column + apart, 16), f));
    low2 = f64x2.sub(low2, f64x2.mul(v128.load(column + 2 * apart), f));
    high2 = f64x2.sub(high2, f64x2.mul(v128.load(column + 2 * apart, 16), f));
    low3 = f64x2.sub(low3, f64x2.mul(v128.load(column + 3 * apart), f));
    high3 = f64x2.sub(high3, f64x2.mul(v128.load(column + 3 * apart, 16), f));
    column += COLUMN;
  }
  scatter(x, rows0, low0, high0);
  scatter(x, rows1, low1, high1);
  scatter(x, rows2, low2, high2);
  scatter(x, rows3, low3, high3);
}

/** `frontBackward` on four such strips. */
export function backwardFour(
  front: Front,
  side: usize,
  x: usize,
  own: usize,
  strip: usize,
  gap: usize,
): void {
  const pivots = front.pivots;
  const apart = gap * pivots * COLUMN;
  let column = side + front.panel + stripOffset(strip, pivots);
  const rows0 = front.rows + (strip << 4);
  const rows1 = front.rows + ((strip + gap) << 4);
  const rows2 = front.rows + ((strip + 2 * gap) << 4);
  const rows3 = front.rows + ((strip + 3 * gap) << 4);
  const low0 = gather(x, rows0);
  const high0 = gather(x, rows0 + 8);
  const low1 = gather(x, rows1);
  const high1 = gather(x, rows1 + 8);
  const low2 = gather(x, rows2);
  const high2 = gather(x, rows2 + 8);
  const low3 = gather(x, rows3);
  const high3 = gather(x, rows3 + 8);
  for (const end = own + (pivots << 3); own < end; own += 8, column += COLUMN) {
    const upper = f64x2.add(products(column, low0, high0), products(column + apart, low1, high1));
    const lower = f64x2.add(
      products(column + 2 * apart, low2, high2),
      products(column + 3 * apart, low3, high3),
    );
    subtractBoth(own, f64x2.add(upper, lower));
  }
}

function products(column: usize, low: v128, high: v128): v128 {
  return f64x2.add(f64x2.mul(v128.load(column), low), f64x2.mul(v128.load(column, 16), high));
}

function subtractBoth(unknown: usize, pair: v128): void {
  const sum = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  store<f64>(unknown, load<f64>(unknown) - sum);
}

function scatter(x: usize, rows: usize, low: v128, high: v128): void {
  v128.store64_lane(entry(x, rows, 0), low, 0);
  v128.store64_lane(entry(x, rows, 1), low, 1);
  v128.store64_lane(entry(x, rows, 2), high, 0);
  v128.store64_lane(entry(x, rows, 3), high, 1);
}

function entry(x: usize, rows: usize, i: usize): usize {
  return x + (indexAt(rows, i) << 3);
}

function gather(x: usize, rows: usize): v128 {
  return f64x2(load<f64>(entry(x, rows, 0)), load<f64>(entry(x, rows, 1)));
}
