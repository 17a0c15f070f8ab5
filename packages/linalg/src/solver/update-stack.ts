import { parentsWithin } from '../ordering/forest.ts';
import { updateLength } from './strips.ts';
import type { FrontTree } from './symbolic.ts';

/**
 * Fronts at even depths stack their update matrices from one end and those at odd depths from the
 * other, so that a parent's is written where it stays while its children's are still being read.
 */
export class UpdateStack {
  /** The most doubles held at once. */
  peak = 0;
  private readonly end: Uint8Array;
  private readonly height = new Float64Array(2);
  private readonly heldByChildren: Float64Array;

  constructor(private readonly parent: Int32Array) {
    this.end = new Uint8Array(parent.length);
    for (let f = parent.length - 1; f >= 0; f--) {
      this.end[f] = parent[f] < 0 ? 0 : 1 - this.end[parent[f]];
    }
    this.heldByChildren = new Float64Array(parent.length);
  }

  /**
   * Places the next front's update matrix and frees its children's. Gives its offset from the low
   * end or, if negative, from the high end.
   */
  push(front: number, length: number): number {
    const { height, heldByChildren, parent } = this;
    const end = this.end[front];
    const offset = end === 0 ? height[0] : -height[1] - length;
    height[end] += length;
    this.peak = Math.max(this.peak, height[0] + height[1]);
    height[1 - end] -= heldByChildren[front];
    if (parent[front] >= 0) heldByChildren[parent[front]] += length;
    return offset;
  }

  /** Starts anew, after a front with no parent. */
  clear(): void {
    this.height.fill(0);
    this.peak = 0;
  }
}

/**
 * Places the update matrices of the fronts `first` to `last` on a stack of their own. Writes
 * their offsets in `start`, and gives the stack's length.
 */
export function planStack(
  { pivots, size, parent }: FrontTree,
  first: number,
  last: number,
  start: Float64Array,
): number {
  const stack = new UpdateStack(parentsWithin(parent, first, last + 1));
  for (let f = first; f <= last; f++)
    start[f] = stack.push(f - first, updateLength(pivots[f], size[f]));
  for (let f = first; f <= last; f++) if (start[f] < 0) start[f] += stack.peak;
  return stack.peak;
}
