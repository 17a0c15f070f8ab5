import { COLUMN, Front, TILE, stripOffset, triangleOffset } from './front';
import { choleskyTile, reduceTile, solveTile, subtractProduct } from './tile';

/** Strips are worked on in bands of about this many bytes, which stay in the second-level cache. */
const BAND_BYTES: usize = 1 << 18;

function bandStrips(pivots: usize): usize {
  return max<usize>(BAND_BYTES / (max<usize>(pivots, 1) * COLUMN), 4);
}

/**
 * Finishes a panel's strips `from` up to `to`, in their tiles `left` up to `right`, by a triangular
 * solve with the opposite side's pivot block. A diagonal tile among them is factorized by Cholesky;
 * false if that fails.
 */
export function solveStrips(
  front: Front,
  side: usize,
  opposite: usize,
  from: usize,
  to: usize,
  left: usize,
  right: usize,
  scratch: usize,
): bool {
  const pivots = front.pivots;
  const band = bandStrips(pivots);
  for (let top = from; top < to; top += band) {
    const bottom = min(top + band, to);
    for (let j = left; j < min(bottom, right); j++) {
      const done = j << 2;
      const width = min<usize>(pivots - done, 4);
      const b = opposite + front.panel + triangleOffset(j);
      for (let i = max(top, j); i < bottom; i++) {
        const a = side + front.panel + stripOffset(i, pivots);
        reduceTile(a, b, done, width, scratch);
        if (i > j) solveTile(a + j * TILE, b + j * TILE, width);
        else if (!choleskyTile(a + j * TILE, width)) return false;
      }
    }
  }
  return true;
}

/**
 * Writes minus a side's panel times the opposite's transpose: of the update matrix at `update`, the
 * strips `top` up to `bottom` in their tiles `left` up to `right`.
 */
export function frontSchurComplement(
  front: Front,
  side: usize,
  opposite: usize,
  update: usize,
  top: usize,
  bottom: usize,
  left: usize,
  right: usize,
): void {
  const border = opposite + front.panel + triangleOffset(front.pivots >> 2);
  formUpdate(front, side, border, front.pivots * COLUMN, update, top, bottom, left, right);
}

/** The same with any right factor, given by its strips from the update matrix's first on. */
export function formUpdate(
  front: Front,
  side: usize,
  factor: usize,
  factorStride: usize,
  update: usize,
  top: usize,
  bottom: usize,
  left: usize,
  right: usize,
): void {
  const pivots = front.pivots;
  const border = side + front.panel + triangleOffset(pivots >> 2);
  const band = bandStrips(pivots);
  for (; left < right; left += band) {
    for (let i = max(left, top); i < bottom; i++) {
      const a = border + i * pivots * COLUMN;
      const target = update + triangleOffset(i);
      for (let j = left, end = min(min(left + band, right), i + 1); j < end; j++) {
        const b = factor + j * factorStride;
        const t = target + j * TILE;
        subtractProduct(a, b, pivots, COLUMN, t, t + COLUMN, t + 2 * COLUMN, t + 3 * COLUMN, true);
      }
    }
  }
}
