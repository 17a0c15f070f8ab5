// Triangular solves over runs of fronts, on `lanes` interleaved vectors at x: one, or a multiple of
// four. `swaps` is 0 unless rows were exchanged. Where `whole` is false, a front's strips below those
// of its pivots are left to the calls for its border, which threads can share.
import { Front, stripCount } from './front';
import { frontSwapRows } from './lu';
import { frontBackward, frontForward } from './substitute';
import { frontBackwardBlock, frontForwardBlock } from './substitute-block';

export function forwardFronts(
  first: usize,
  last: usize,
  whole: bool,
  side: usize,
  x: usize,
  lanes: usize,
  swaps: usize,
): void {
  for (let record = first; record <= last; record += offsetof<Front>()) {
    const front = changetype<Front>(record);
    if (swaps !== 0) frontSwapRows(front, swaps, x, lanes, false);
    forwardBorder(front, 0, stripCount(whole ? front.size : front.pivots), side, x, lanes);
  }
}

/** Takes the strips `from` up to `to`. */
export function forwardBorder(
  front: Front,
  from: usize,
  to: usize,
  side: usize,
  x: usize,
  lanes: usize,
): void {
  if (lanes === 1) frontForward(front, side, x, from, to);
  else frontForwardBlock(front, side, x, lanes << 3, from, to);
}

export function backwardFronts(
  first: usize,
  last: usize,
  whole: bool,
  side: usize,
  x: usize,
  lanes: usize,
  swaps: usize,
): void {
  for (let record = last; record >= first; record -= offsetof<Front>()) {
    const front = changetype<Front>(record);
    if (whole) backwardBorder(front, 0, front.pivots, side, x, lanes);
    const strips = stripCount(front.pivots);
    if (lanes === 1) frontBackward(front, side, x, 0, strips, 0, front.pivots);
    else frontBackwardBlock(front, side, x, lanes << 3, 0, strips, 0, front.pivots);
    if (swaps !== 0) frontSwapRows(front, swaps, x, lanes, true);
  }
}

/** Takes the columns `left` up to `right`. */
export function backwardBorder(
  front: Front,
  left: usize,
  right: usize,
  side: usize,
  x: usize,
  lanes: usize,
): void {
  const from = stripCount(front.pivots);
  const to = stripCount(front.size);
  if (lanes === 1) frontBackward(front, side, x, from, to, left, right);
  else frontBackwardBlock(front, side, x, lanes << 3, from, to, left, right);
}
