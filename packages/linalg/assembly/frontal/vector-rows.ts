// Moves between the rows of `lanes` interleaved vectors at x.
import { indexAt } from './front';

/**
 * Takes `count` entries from each of the consecutive `vectors` at `plain`, and clears the other lanes.
 * Entry i goes to the row that `rows` lists for it, or to row i if `rows` is 0.
 */
export function interleave(
  plain: usize,
  vectors: usize,
  count: usize,
  rows: usize,
  x: usize,
  lanes: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    let to = x + (rows !== 0 ? indexAt(rows, i) : i) * (lanes << 3);
    const end = to + (lanes << 3);
    for (let k: usize = 0, from = plain + (i << 3); k < vectors; k++, from += count << 3, to += 8) {
      store<f64>(to, load<f64>(from));
    }
    for (; to < end; to += 8) store<f64>(to, 0);
  }
}

/** The inverse of `interleave`. */
export function separate(
  plain: usize,
  vectors: usize,
  count: usize,
  rows: usize,
  x: usize,
  lanes: usize,
): void {
  for (let i: usize = 0; i < count; i++) {
    let from = x + (rows !== 0 ? indexAt(rows, i) : i) * (lanes << 3);
    for (let k: usize = 0, to = plain + (i << 3); k < vectors; k++, from += 8, to += count << 3) {
      store<f64>(to, load<f64>(from));
    }
  }
}

/** Adds each of the `count` rows from `first` on to the row that `originals` lists for it. */
export function addCopies(
  originals: usize,
  first: usize,
  count: usize,
  x: usize,
  lanes: usize,
): void {
  const stride = lanes << 3;
  for (let i: usize = 0, copy = x + first * stride; i < count; i++) {
    let original = x + indexAt(originals, i) * stride;
    for (const end = copy + stride; copy < end; copy += 8, original += 8) {
      store<f64>(original, load<f64>(original) + load<f64>(copy));
    }
  }
}

/** Sets each of those rows to its original. */
export function takeCopies(
  originals: usize,
  first: usize,
  count: usize,
  x: usize,
  lanes: usize,
): void {
  const stride = lanes << 3;
  for (let i: usize = 0, copy = x + first * stride; i < count; i++) {
    let original = x + indexAt(originals, i) * stride;
    for (const end = copy + stride; copy < end; copy += 8, original += 8) {
      store<f64>(copy, load<f64>(original));
    }
  }
}
