// The solves of substitute.ts with a block of interleaved vectors. A row of the block takes `stride`
// bytes, and holds a multiple of four vectors.
import { COLUMN, Front, indexAt, stripOffset } from './front';
import { subtractProduct } from './tile';

export function frontForwardBlock(
  front: Front,
  side: usize,
  x: usize,
  stride: usize,
  from: usize,
  to: usize,
): void {
  const pivots = front.pivots;
  const own = x + front.first * stride;
  for (let top = from << 2; top < to << 2; top += 4) {
    const rows = front.rows + (top << 2);
    const start = side + front.panel + stripOffset(top >> 2, pivots);
    const row0 = x + indexAt(rows, 0) * stride;
    const row1 = x + indexAt(rows, 1) * stride;
    const row2 = x + indexAt(rows, 2) * stride;
    const row3 = x + indexAt(rows, 3) * stride;
    const depth = min(top, pivots);
    for (let k: usize = 0; depth > 0 && k < stride; k += COLUMN) {
      subtractProduct(own + k, start, depth, stride, row0 + k, row1 + k, row2 + k, row3 + k, false);
    }
    // A diagonal tile holds zeros above its diagonal, so each step can treat all later rows alike.
    for (let j = top; j < min(top + 4, pivots); j++) {
      const column = start + j * COLUMN;
      const solved = own + j * stride;
      const reciprocal = v128.load64_splat(column + ((j & 3) << 3));
      const f1 = v128.load64_splat(column, 8);
      const f2 = v128.load64_splat(column, 16);
      const f3 = v128.load64_splat(column, 24);
      for (let k: usize = 0; k < stride; k += 16) {
        const value = f64x2.mul(v128.load(solved + k), reciprocal);
        v128.store(row1 + k, f64x2.sub(v128.load(row1 + k), f64x2.mul(value, f1)));
        v128.store(row2 + k, f64x2.sub(v128.load(row2 + k), f64x2.mul(value, f2)));
        v128.store(row3 + k, f64x2.sub(v128.load(row3 + k), f64x2.mul(value, f3)));
        v128.store(solved + k, value);
      }
    }
  }
}

/** Of the columns before a strip's diagonal it takes `left` up to `right`. */
export function frontBackwardBlock(
  front: Front,
  side: usize,
  x: usize,
  own: usize,
  stride: usize,
  from: usize,
  to: usize,
  left: usize,
  right: usize,
): void {
  const pivots = front.pivots;
  for (let strip = to; strip-- > from;) {
    const top = strip << 2;
    const rows = front.rows + (top << 2);
    const start = side + front.panel + stripOffset(strip, pivots);
    const row0 = x + indexAt(rows, 0) * stride;
    const row1 = x + indexAt(rows, 1) * stride;
    const row2 = x + indexAt(rows, 2) * stride;
    const row3 = x + indexAt(rows, 3) * stride;
    for (let j = min(top + 4, pivots); j-- > top;) {
      const column = start + j * COLUMN;
      const unknown = own + j * stride;
      const lane = j & 3;
      const reciprocal = v128.load64_splat(column + (lane << 3));
      const f1 = f64x2.splat(lane === 1 ? 0 : load<f64>(column, 8));
      const f2 = f64x2.splat(lane === 2 ? 0 : load<f64>(column, 16));
      const f3 = f64x2.splat(lane === 3 ? 0 : load<f64>(column, 24));
      for (let k: usize = 0; k < stride; k += 16) {
        let value = f64x2.sub(v128.load(unknown + k), f64x2.mul(v128.load(row3 + k), f3));
        value = f64x2.sub(value, f64x2.mul(v128.load(row2 + k), f2));
        value = f64x2.sub(value, f64x2.mul(v128.load(row1 + k), f1));
        v128.store(unknown + k, f64x2.mul(value, reciprocal));
      }
    }
    const depth = min(top, right) - left;
    const unknowns = own + left * stride;
    const columns = start + left * COLUMN;
    for (let k: usize = 0; depth > 0 && k < stride; k += COLUMN) {
      subtractTransposed(
        unknowns + k,
        columns,
        depth,
        stride,
        row0 + k,
        row1 + k,
        row2 + k,
        row3 + k,
      );
    }
  }
}

/** Subtracts from `depth` rows at `own` the strip's transpose times four rows, for four vectors. */
function subtractTransposed(
  own: usize,
  strip: usize,
  depth: usize,
  stride: usize,
  row0: usize,
  row1: usize,
  row2: usize,
  row3: usize,
): void {
  const low0 = v128.load(row0);
  const high0 = v128.load(row0, 16);
  const low1 = v128.load(row1);
  const high1 = v128.load(row1, 16);
  const low2 = v128.load(row2);
  const high2 = v128.load(row2, 16);
  const low3 = v128.load(row3);
  const high3 = v128.load(row3, 16);
  for (let column = strip + depth * COLUMN, unknown = own + depth * stride; column > strip;) {
    column -= COLUMN;
    unknown -= stride;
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
    v128.store(unknown, f64x2.sub(v128.load(unknown), low));
    v128.store(unknown, f64x2.sub(v128.load(unknown, 16), high), 16);
  }
}
