// Column operations of the LDLᵀ of a front. The panel holds L in its finished columns, and in the
// others the lower triangle as reduced by the pivots before `applied`. `work` holds L D in strips
// that all have a column for each candidate; its next two columns hold those on trial.
import { COLUMN, Front, indexAt, rowOffset, stripCount, stripOffset } from './front';
import { subtractProduct, swap } from './tile';

export function workStride(front: Front): usize {
  return front.candidates * COLUMN;
}

export function workEntry(front: Front, work: usize, i: usize, j: usize): usize {
  return work + (i >> 2) * workStride(front) + j * COLUMN + ((i & 3) << 3);
}

export function panelEntry(front: Front, panel: usize, i: usize, j: usize): usize {
  return panel + rowOffset(i, front.candidates) + j * COLUMN;
}

/** Puts a candidate's column, reduced by all `done` pivots, in column `slot` of the workspace. */
export function reduceColumn(
  front: Front,
  panel: usize,
  work: usize,
  applied: usize,
  done: usize,
  candidate: usize,
  slot: usize,
): void {
  const stride = workStride(front);
  const factors = workEntry(front, work, candidate, applied);
  const depth = (done - applied) * COLUMN;
  const own = candidate >> 2;
  for (let i = done & ~3; i < (own + 1) << 2; i++) {
    const entry = panelEntry(front, panel, max(i, candidate), min(i, candidate));
    store<f64>(workEntry(front, work, i, slot), load<f64>(entry));
  }
  for (let strip = done >> 2, end = stripCount(front.size); strip < end; strip++) {
    const start = panel + stripOffset(strip, front.candidates);
    const target = work + strip * stride + slot * COLUMN;
    const source = strip > own ? start + candidate * COLUMN : target;
    let low = v128.load(source);
    let high = v128.load(source, 16);
    for (let k: usize = 0, known = start + applied * COLUMN; k < depth; k += COLUMN) {
      const f = v128.load64_splat(factors + k);
      low = f64x2.sub(low, f64x2.mul(v128.load(known + k), f));
      high = f64x2.sub(high, f64x2.mul(v128.load(known + k, 16), f));
    }
    v128.store(target, low);
    v128.store(target, high, 16);
  }
  for (let i = done & ~3; i < done; i++) store<f64>(workEntry(front, work, i, slot), 0);
}

/** The largest magnitude in a column on trial. */
export function columnMaximum(front: Front, work: usize, done: usize, slot: usize): f64 {
  const stride = workStride(front);
  let low = f64x2.splat(0);
  let high = low;
  for (let strip = done >> 2, end = stripCount(front.size); strip < end; strip++) {
    const column = work + strip * stride + slot * COLUMN;
    low = f64x2.pmax(low, f64x2.abs(v128.load(column)));
    high = f64x2.pmax(high, f64x2.abs(v128.load(column, 16)));
  }
  low = f64x2.pmax(low, high);
  return max(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1));
}

/** Exchanges candidates i ≤ j everywhere, with the workspace's columns before `columns`. */
export function exchange(
  front: Front,
  panel: usize,
  work: usize,
  columns: usize,
  i: usize,
  j: usize,
): void {
  if (i === j) return;
  const rowI = panelEntry(front, panel, i, 0);
  const rowJ = panelEntry(front, panel, j, 0);
  for (let k: usize = 0; k < i; k++) swap(rowI + k * COLUMN, rowJ + k * COLUMN);
  swap(rowI + i * COLUMN, rowJ + j * COLUMN);
  for (let k = i + 1; k < front.size; k++) {
    const row = panelEntry(front, panel, k, 0);
    if (k !== j) swap(row + i * COLUMN, k < j ? rowJ + k * COLUMN : row + j * COLUMN);
  }
  for (let k: usize = 0; k < columns; k++) {
    swap(workEntry(front, work, i, k), workEntry(front, work, j, k));
  }
  const unknown = indexAt(front.rows, i);
  store<u32>(front.rows + (i << 2), <u32>indexAt(front.rows, j));
  store<u32>(front.rows + (j << 2), <u32>unknown);
}

/** Reduces the remaining candidates' columns by the pivots from `applied` up to `done`. */
export function applyPivots(
  front: Front,
  panel: usize,
  work: usize,
  applied: usize,
  done: usize,
  scratch: usize,
): void {
  const candidates = front.candidates;
  for (let strip = done >> 2; strip < stripCount(front.size); strip++) {
    const start = panel + stripOffset(strip, candidates);
    for (let j = done & ~3, end = min(candidates, (strip + 1) << 2); j < end; j += 4) {
      const t = start + j * COLUMN;
      subtractProduct(
        start + applied * COLUMN,
        workEntry(front, work, j, applied),
        done - applied,
        COLUMN,
        j >= done ? t : scratch,
        j + 1 >= done && j + 1 < end ? t + COLUMN : scratch,
        j + 2 >= done && j + 2 < end ? t + 2 * COLUMN : scratch,
        j + 3 < end ? t + 3 * COLUMN : scratch,
        false,
      );
    }
  }
}
