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

/** x ← L⁻ᵀ x, likewise. Of the columns before a strip's diagonal it takes `left` up to `right`. */
export function frontBackward(
  front: Front,
  side: usize,
  x: usize,
  from: usize,
  to: usize,
  left: usize,
  right: usize,
): void {
  const pivots = front.pivots;
  const own = x + (front.first << 3);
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
    for (let j = min(top, right); j-- > left;) {
      const column = start + j * COLUMN;
      const sum = f64x2.add(
        f64x2.mul(v128.load(column), low),
        f64x2.mul(v128.load(column, 16), high),
      );
      const unknown = own + (j << 3);
      const product = f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
      store<f64>(unknown, load<f64>(unknown) - product);
    }
  }
}

function entry(x: usize, rows: usize, i: usize): usize {
  return x + (indexAt(rows, i) << 3);
}

function gather(x: usize, rows: usize): v128 {
  return f64x2(load<f64>(entry(x, rows, 0)), load<f64>(entry(x, rows, 1)));
}
