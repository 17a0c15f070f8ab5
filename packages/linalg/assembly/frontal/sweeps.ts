// Triangular solves over runs of fronts, on `lanes` interleaved vectors at x: one, or a multiple of
// four. `swaps` is 0 unless rows were exchanged. Where `whole` is false, a front's strips below those
// of its pivots are left to the calls for its border, which threads can share.
import { Front, stripCount } from './front';
import { frontSwapRows } from './lu';
import { backwardFour, forwardFour, frontBackward, frontForward } from './substitute';
import { frontBackwardBlock, frontForwardBlock } from './substitute-block';

/** So many strips in turn work on so many bytes of the vectors, which stay in the first-level cache. */
const GROUP_STRIPS: usize = 8;
const CACHED_BYTES: usize = 1 << 14;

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
    const strips = stripCount(front.pivots);
    if (lanes === 1) frontForward(front, side, x, 0, strips);
    else frontForwardBlock(front, side, x, lanes << 3, 0, strips);
    if (whole) forwardBorder(front, strips, stripCount(front.size), side, x, lanes);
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
  if (lanes > 1) {
    frontForwardBlock(front, side, x, lanes << 3, from, to);
    return;
  }
  const gap = (to - from) >> 2;
  for (let k: usize = 0; k < gap; k++) forwardFour(front, side, x, from + k, gap);
  frontForward(front, side, x, from + 4 * gap, to);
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
    const own = x + front.first * (lanes << 3);
    const strips = stripCount(front.pivots);
    if (whole) backwardBorder(front, strips, stripCount(front.size), own, side, x, lanes);
    if (lanes === 1) frontBackward(front, side, x, own, 0, strips);
    else frontBackwardBlock(front, side, x, own, lanes << 3, 0, strips, 0, front.pivots);
    if (swaps !== 0) frontSwapRows(front, swaps, x, lanes, true);
  }
}

/** Sets `sum` to what the strips `from` up to `to` add to the pivots' rows. */
export function sumBorder(
  front: Front,
  from: usize,
  to: usize,
  sum: usize,
  side: usize,
  x: usize,
  lanes: usize,
): void {
  memory.fill(sum, 0, front.pivots * (lanes << 3));
  backwardBorder(front, from, to, sum, side, x, lanes);
}

/** Adds `count` consecutive such sums. */
export function addSums(front: Front, sums: usize, count: usize, x: usize, lanes: usize): void {
  const own = x + front.first * (lanes << 3);
  const end = own + front.pivots * (lanes << 3);
  for (; count > 0; count--) {
    for (let at = own; at < end; at += 8, sums += 8)
      store<f64>(at, load<f64>(at) + load<f64>(sums));
  }
}

function backwardBorder(
  front: Front,
  from: usize,
  to: usize,
  own: usize,
  side: usize,
  x: usize,
  lanes: usize,
): void {
  if (lanes === 1) {
    const gap = (to - from) >> 2;
    frontBackward(front, side, x, own, from + 4 * gap, to);
    for (let k: usize = 0; k < gap; k++) backwardFour(front, side, x, own, from + k, gap);
    return;
  }
  for (let bottom = to; bottom > from;) {
    const top = bottom - min(bottom - from, GROUP_STRIPS);
    for (let end = front.pivots; end > 0;) {
      const start = end - min(end, CACHED_BYTES / (lanes << 3));
      frontBackwardBlock(front, side, x, own, lanes << 3, top, bottom, start, end);
      end = start;
    }
    bottom = top;
  }
}
