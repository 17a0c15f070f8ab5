// The solves of substitute.ts with four interleaved vectors, which have the layout of a strip.
import { COLUMN, Front, indexAt, stripCount, stripOffset } from './front';
import { addColumn, negatedProduct, scaleColumn, subtractMultiple } from './tile';

export function frontForwardBlock(front: Front, side: usize, x: usize, scratch: usize): void {
  const pivots = front.pivots;
  const own = x + front.first * COLUMN;
  for (let top: usize = 0; top < front.size; top += 4) {
    const rows = front.rows + (top << 2);
    const start = side + front.panel + stripOffset(top >> 2, pivots);
    if (top > 0) {
      negatedProduct(scratch, own, start, min(top, pivots));
      addColumn(entry(x, rows, 0), scratch);
      addColumn(entry(x, rows, 1), scratch + COLUMN);
      addColumn(entry(x, rows, 2), scratch + 2 * COLUMN);
      addColumn(entry(x, rows, 3), scratch + 3 * COLUMN);
    }
    for (let j = top; j < min(top + 4, pivots); j++) {
      const column = start + j * COLUMN;
      const solved = own + j * COLUMN;
      scaleColumn(solved, load<f64>(column + ((j & 3) << 3)));
      for (let i = (j & 3) + 1; i < 4; i++) {
        subtractMultiple(entry(x, rows, i), solved, load<f64>(column + (i << 3)));
      }
    }
  }
}

export function frontBackwardBlock(front: Front, side: usize, x: usize): void {
  const pivots = front.pivots;
  const own = x + front.first * COLUMN;
  for (let strip = stripCount(front.size); strip-- > 0;) {
    const top = strip << 2;
    const rows = front.rows + (top << 2);
    const start = side + front.panel + stripOffset(strip, pivots);
    for (let j = min(top + 4, pivots); j-- > top;) {
      const column = start + j * COLUMN;
      const unknown = own + j * COLUMN;
      for (let i: usize = 3; i > (j & 3); i--) {
        subtractMultiple(unknown, entry(x, rows, i), load<f64>(column + (i << 3)));
      }
      scaleColumn(unknown, load<f64>(column + ((j & 3) << 3)));
    }
    subtractTransposed(own, start, min(top, pivots), x, rows);
  }
}

/** Subtracts from the first `depth` rows at `own` the strip's transpose times four rows of x. */
function subtractTransposed(own: usize, strip: usize, depth: usize, x: usize, rows: usize): void {
  const low0 = v128.load(entry(x, rows, 0));
  const high0 = v128.load(entry(x, rows, 0), 16);
  const low1 = v128.load(entry(x, rows, 1));
  const high1 = v128.load(entry(x, rows, 1), 16);
  const low2 = v128.load(entry(x, rows, 2));
  const high2 = v128.load(entry(x, rows, 2), 16);
  const low3 = v128.load(entry(x, rows, 3));
  const high3 = v128.load(entry(x, rows, 3), 16);
  for (let offset = depth * COLUMN; offset > 0;) {
    offset -= COLUMN;
    const column = strip + offset;
    let f = v128.load64_splat(column);
    let low = f64x2.mul(low0, f);
    let high = f64x2.mul(high0, f);
    f = v128.load64_splat(column, 8);
    low = f64x2.add(low, f64x2.mul(low1, f));
    high = f64x2.add(high, f64x2.mul(high1, f));
    f = v128.load64_splat(column, 16);
    low = f64x2.add(low, f64x2.mul(low2, f));
    high = f64x2.add(high, f64x2.mul(high2, f));
    f = v128.load64_splat(column, 24);
    low = f64x2.add(low, f64x2.mul(low3, f));
    high = f64x2.add(high, f64x2.mul(high3, f));
    const unknown = own + offset;
    v128.store(unknown, f64x2.sub(v128.load(unknown), low));
    v128.store(unknown, f64x2.sub(v128.load(unknown, 16), high), 16);
  }
}

function entry(x: usize, rows: usize, i: usize): usize {
  return x + indexAt(rows, i) * COLUMN;
}
