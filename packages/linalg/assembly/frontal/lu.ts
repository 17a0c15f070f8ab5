import { COLUMN, Front, TILE, indexAt, rowOffset, stripCount, triangleOffset } from './front';
import { reduceTile, scaleColumn, solveTile, subtractMultiple, swap } from './tile';

/** The diagonal entry stays the pivot unless it is under this share of the best candidate. */
const THRESHOLD: f64 = 0.1;

/**
 * Factorizes the pivots' strips of two panels, four columns at a time, exchanging only pivot rows. For
 * the whole matrix's row i, `weights[i]` scales its candidates, and `swaps[i]` receives the row
 * exchanged with it. False if a column has no usable pivot.
 */
export function luPivots(
  front: Front,
  lowerSide: usize,
  upperSide: usize,
  weights: usize,
  swaps: usize,
  scratch: usize,
): bool {
  const lower = lowerSide + front.panel;
  const upper = upperSide + front.panel;
  const pivots = front.pivots;
  const strips = stripCount(pivots);
  const ownWeights = weights + (front.first << 3);
  for (let block: usize = 0; block < strips; block++) {
    const done = block << 2;
    const width = min<usize>(pivots - done, 4);
    const lowerStrip = lower + triangleOffset(block);
    const upperStrip = upper + triangleOffset(block);
    reduceTile(upperStrip, lowerStrip, done, width, scratch);
    for (let i = block; i < strips; i++) {
      reduceTile(lower + triangleOffset(i), upperStrip, done, width, scratch);
    }
    for (let j = done; j < done + width; j++) {
      const row = choosePivot(lower, ownWeights, j, pivots);
      store<u32>(swaps + ((front.first + j) << 2), <u32>(front.first + row));
      if (row !== j) {
        exchangeRows(front, lower, upper, j, row);
        swap(ownWeights + (j << 3), ownWeights + (row << 3));
      }
      if (!eliminateColumn(lower, upper, j, done + width, pivots)) return false;
    }
    for (let i = block + 1; i < strips; i++) {
      const strip = upper + triangleOffset(i);
      reduceTile(strip, lowerStrip, done, width, scratch);
      solveTile(strip + block * TILE, lowerStrip + block * TILE, width);
    }
  }
  return true;
}

function choosePivot(lower: usize, weights: usize, j: usize, pivots: usize): usize {
  let best = j;
  let largest = weightedEntry(lower, weights, j, j) / THRESHOLD;
  for (let i = j + 1; i < pivots; i++) {
    const candidate = weightedEntry(lower, weights, i, j);
    if (candidate > largest) {
      best = i;
      largest = candidate;
    }
  }
  return best;
}

function weightedEntry(lower: usize, weights: usize, i: usize, j: usize): f64 {
  return abs(load<f64>(blockEntry(lower, i, j))) * load<f64>(weights + (i << 3));
}

/** The address of entry (i, j) of a panel, in one of the strips that hold pivot rows. */
function blockEntry(panel: usize, i: usize, j: usize): usize {
  return panel + triangleOffset(i >> 2) + ((i & 3) << 3) + j * COLUMN;
}

function exchangeRows(front: Front, lower: usize, upper: usize, i: usize, other: usize): void {
  for (let j: usize = 0; j < front.size; j++) {
    const transposed = upper + rowOffset(j, front.pivots);
    swap(
      j <= i ? blockEntry(lower, i, j) : transposed + i * COLUMN,
      j <= other ? blockEntry(lower, other, j) : transposed + other * COLUMN,
    );
  }
}

/** Eliminates column j from the columns before `end`, which share its diagonal tile. */
function eliminateColumn(lower: usize, upper: usize, j: usize, end: usize, pivots: usize): bool {
  const reciprocal = 1 / load<f64>(blockEntry(lower, j, j));
  if (!(abs(reciprocal) > 0 && abs(reciprocal) < Infinity)) return false;
  const top = j & ~3;
  const column = blockEntry(lower, top, j);
  const row = blockEntry(upper, top, j);
  for (let i = top; i <= j; i++) {
    store<f64>(blockEntry(lower, i, j), 0);
    store<f64>(blockEntry(upper, i, j), 0);
  }
  for (let strip = j >> 2; strip < stripCount(pivots); strip++) {
    const multipliers = blockEntry(lower, strip << 2, j);
    scaleColumn(multipliers, reciprocal);
    for (let later = j + 1; later < end; later++) {
      const factor = load<f64>(blockEntry(upper, later, j));
      subtractMultiple(multipliers + (later - j) * COLUMN, multipliers, factor);
    }
  }
  for (let later = j + 1; later < end; later++) {
    subtractMultiple(row + (later - j) * COLUMN, row, load<f64>(column + ((later & 3) << 3)));
  }
  store<f64>(blockEntry(lower, j, j), 1);
  store<f64>(blockEntry(upper, j, j), reciprocal);
  return true;
}

/** Applies a front's row exchanges, or undoes them, on `lanes` interleaved vectors. */
export function frontSwapRows(
  front: Front,
  swaps: usize,
  x: usize,
  lanes: usize,
  undo: bool,
): void {
  for (let step: usize = 0; step < front.pivots; step++) {
    const i = front.first + (undo ? front.pivots - 1 - step : step);
    const other = indexAt(swaps, i);
    if (other === i) continue;
    for (let lane: usize = 0; lane < lanes; lane++) {
      swap(x + ((i * lanes + lane) << 3), x + ((other * lanes + lane) << 3));
    }
  }
}
