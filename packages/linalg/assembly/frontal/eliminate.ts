import { COLUMN, Front, TILE, stripCount, stripOffset, triangleOffset } from './front';
import { choleskyTile, reduceTile, solveTile, subtractProduct } from './tile';

/** Strips are worked on in bands of about this many bytes, which stay in the second-level cache. */
const BAND_BYTES: usize = 1 << 18;

function bandStrips(pivots: usize): usize {
  return max<usize>(BAND_BYTES / (max<usize>(pivots, 1) * COLUMN), 4);
}

/**
 * Finishes a panel's strips from `from` on by a triangular solve with the opposite panel's pivot
 * block. A diagonal tile among them is factorized by Cholesky; false if that fails.
 */
export function solveStrips(
  front: Front,
  panel: usize,
  opposite: usize,
  from: usize,
  scratch: usize,
): bool {
  const pivots = front.pivots;
  const strips = stripCount(front.size);
  const band = bandStrips(pivots);
  for (let top = from; top < strips; top += band) {
    const bottom = min(top + band, strips);
    for (let j: usize = 0; j < min(bottom, stripCount(pivots)); j++) {
      const done = j << 2;
      const width = min<usize>(pivots - done, 4);
      const b = opposite + triangleOffset(j);
      for (let i = max(top, j); i < bottom; i++) {
        const a = panel + stripOffset(i, pivots);
        reduceTile(a, b, done, width, scratch);
        if (i > j) solveTile(a + j * TILE, b + j * TILE, width);
        else if (!choleskyTile(a + j * TILE, width)) return false;
      }
    }
  }
  return true;
}

/** Factorizes an assembled panel; false unless each pivot is positive and finite. */
export function frontCholesky(front: Front, side: usize, scratch: usize): bool {
  return solveStrips(front, side + front.panel, side + front.panel, 0, scratch);
}

/** Sets a side's update matrix to minus its panel times the transpose of the opposite side's. */
export function frontSchurComplement(front: Front, side: usize, opposite: usize): void {
  const border = opposite + front.panel + triangleOffset(front.pivots >> 2);
  formUpdate(front, side, border, front.pivots * COLUMN);
}

/** The same with any right factor, given by its strips from the update matrix's first on. */
export function formUpdate(front: Front, side: usize, right: usize, rightStride: usize): void {
  const pivots = front.pivots;
  if (pivots === front.size) return;
  const skipped = pivots >> 2;
  const strips = stripCount(front.size) - skipped;
  const border = side + front.panel + triangleOffset(skipped);
  const update = side + front.update;
  const band = bandStrips(pivots);
  for (let left: usize = 0; left < strips; left += band) {
    for (let i = left; i < strips; i++) {
      const a = border + i * pivots * COLUMN;
      const target = update + triangleOffset(i);
      for (let j = left, end = min(left + band, i + 1); j < end; j++) {
        const b = right + j * rightStride;
        const t = target + j * TILE;
        subtractProduct(a, b, pivots, COLUMN, t, t + COLUMN, t + 2 * COLUMN, t + 3 * COLUMN, true);
      }
    }
  }
}
