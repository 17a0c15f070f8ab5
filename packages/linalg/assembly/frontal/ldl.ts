import { formUpdate } from './eliminate';
import { COLUMN, Front, rowOffset, stripCount, stripOffset, updateStrips } from './front';
import {
  applyPivots,
  columnMaximum,
  exchange,
  panelEntry,
  reduceColumn,
  workEntry,
  workStride,
} from './ldl-columns';
import { INVERSE, finishColumn } from './ldl-pivots';

/** No entry of L exceeds the reciprocal of this. */
const THRESHOLD: f64 = 0.02;
/** A column of an equilibrated matrix that has shrunk to this holds not even round-off. */
const VANISHED: f64 = 1e-30;
/** Pivots are applied to the other candidates this many at a time, as a matrix product. */
const BLOCK: usize = 24;

/**
 * Takes from an assembled panel all the 1×1 and 2×2 pivots that pass Duff and Reid's threshold test,
 * and moves them to its head. Sets `pivots`, permutes `rows`, and writes the inverted blocks at their
 * steps in `inverses`. The candidates that remain are delayed: their columns are left in `work`.
 * False if a column vanishes.
 */
export function frontLdl(
  front: Front,
  side: usize,
  work: usize,
  inverses: usize,
  scratch: usize,
): bool {
  const panel = side + front.panel;
  const candidates = front.candidates;
  let done: usize = 0;
  let applied: usize = 0;
  for (let next: usize = 0, refused: usize = 0; done + refused < candidates; next++) {
    if (next < done || next >= candidates) next = done;
    const inverse = inverses + (front.first + done) * INVERSE;
    const taken = tryPivot(front, panel, work, applied, done, next, inverse);
    if (taken < 0) return false;
    refused = taken > 0 ? 0 : refused + 1;
    done += <usize>taken;
    if (done < candidates && done - applied >= BLOCK) {
      applyPivots(front, panel, work, applied, done, scratch);
      applied = done;
    }
  }
  if (done < candidates) applyPivots(front, panel, work, applied, done, scratch);
  front.pivots = done;
  setAside(front, panel, work);
  return true;
}

/** Eliminates a candidate alone or with its strongest partner. Gives the pivots taken, or −1. */
function tryPivot(
  front: Front,
  panel: usize,
  work: usize,
  applied: usize,
  done: usize,
  candidate: usize,
  inverse: usize,
): i32 {
  reduceColumn(front, panel, work, applied, done, candidate, done);
  const a = extract(workEntry(front, work, candidate, done));
  const largest = columnMaximum(front, work, done, done);
  if (!(max(abs(a), largest) > VANISHED)) return -1;
  if (abs(a) >= THRESHOLD * largest) {
    exchange(front, panel, work, done + 1, done, candidate);
    finishColumn(front, panel, work, done, 1 / a, done, 0);
    v128.store(inverse, f64x2(1 / a, 0));
    return 1;
  }
  let partner = strongestCandidate(front, work, done);
  const b = extract(workEntry(front, work, partner, done));
  if (b === 0) return 0;
  const second = done + 1;
  reduceColumn(front, panel, work, applied, done, partner, second);
  const c = extract(workEntry(front, work, partner, second));
  extract(workEntry(front, work, candidate, second));
  const restA = columnMaximum(front, work, done, done);
  const restC = columnMaximum(front, work, done, second);
  const determinant = a * c - b * b;
  const growth = max(abs(c) * restA + abs(b) * restC, abs(b) * restA + abs(a) * restC);
  // The second test refuses a determinant that has lost digits to cancellation.
  if (!(abs(determinant) > THRESHOLD * growth && abs(determinant) > 0.5 * b * b)) return 0;
  exchange(front, panel, work, done + 2, done, candidate);
  if (partner === done) partner = candidate;
  exchange(front, panel, work, done + 2, second, partner);
  finishColumn(front, panel, work, done, c / determinant, second, -b / determinant);
  finishColumn(front, panel, work, second, a / determinant, done, -b / determinant);
  v128.store(inverse, f64x2(c / determinant, -b / determinant));
  v128.store(inverse, f64x2(a / determinant, 0), INVERSE);
  return 2;
}

/** Takes an entry of the pivot block out of a column on trial, which leaves a zero in L. */
function extract(address: usize): f64 {
  const value = load<f64>(address);
  store<f64>(address, 0);
  return value;
}

function strongestCandidate(front: Front, work: usize, done: usize): usize {
  let best = done;
  let largest: f64 = 0;
  for (let i = done; i < front.candidates; i++) {
    const magnitude = abs(load<f64>(workEntry(front, work, i, done)));
    if (magnitude <= largest) continue;
    best = i;
    largest = magnitude;
  }
  return best;
}

/** Moves the delayed columns to the workspace, and closes their gaps in the panel. */
function setAside(front: Front, panel: usize, work: usize): void {
  const pivots = front.pivots;
  const candidates = front.candidates;
  // The workspace's columns after the pivots' are free to hold the delayed ones meanwhile.
  for (let j = pivots; j < candidates; j++) {
    for (let i = j; i < front.size; i++) {
      store<f64>(workEntry(front, work, i, j), load<f64>(panelEntry(front, panel, i, j)));
    }
  }
  for (let strip = pivots >> 2; pivots < candidates && strip < stripCount(front.size); strip++) {
    const source = panel + stripOffset(strip, candidates);
    memory.copy(panel + stripOffset(strip, pivots), source, pivots * COLUMN);
  }
}

/** As `frontSchurComplement`, after `frontLdl`. The delayed columns that it writes are not valid. */
export function ldlSchurComplement(
  front: Front,
  side: usize,
  work: usize,
  update: usize,
  top: usize,
  bottom: usize,
  left: usize,
  right: usize,
): void {
  const factor = workEntry(front, work, front.pivots & ~3, 0);
  formUpdate(front, side, factor, workStride(front), update, top, bottom, left, right);
}

/** Forms the whole update matrix on the stack, with the delayed columns as its first. */
export function frontLdlUpdate(front: Front, side: usize, work: usize): void {
  const origin = front.pivots & ~3;
  const strips = updateStrips(front);
  ldlSchurComplement(front, side, work, side + front.update, 0, strips, 0, strips);
  for (let j = front.pivots; j < front.candidates; j++) {
    const column = side + front.update + (j - origin) * COLUMN;
    for (let i = j; i < front.size; i++) {
      const value = load<f64>(workEntry(front, work, i, j));
      store<f64>(column + rowOffset(i - origin, front.size + 3), value);
    }
  }
}
