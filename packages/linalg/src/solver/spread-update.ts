import type { Piece } from './pieces.ts';
import type { Segment } from './segment.ts';
import { paddedRows, STRIP_ROWS, triangleLength } from './strips.ts';
import type { FrontTree } from './symbolic.ts';

/** A segment that an update matrix reaches: its lowest front above, and the matrix's first row there. */
interface Target {
  readonly segment: Segment;
  readonly ancestor: number;
  readonly firstRow: number;
}

/**
 * Adds the update matrix of a piece's last front to the panels above, a slice at a time. `steps` are the
 * planned steps of its rows. Those before the parent's first step come first, and are left out.
 */
export function spreadUpdate(
  tree: FrontTree,
  segments: readonly Segment[],
  home: Segment,
  piece: Piece,
  steps: Int32Array,
): void {
  if (tree.parent[piece.last] < 0) return;
  const targets = findTargets(tree, segments, piece.last, steps);
  for (const { segment } of targets) segment.sliceSteps.set(steps);
  const strips = paddedRows(steps.length) / STRIP_ROWS;
  home.sides.forEach((_, s) => {
    for (let top = 0, bottom = 0; top < strips; top = bottom) {
      const from = triangleLength(top);
      while (bottom < strips && triangleLength(bottom + 1) - from <= home.slice.length) bottom++;
      const values = home.updateSlice(piece, s, top, bottom);
      const endRow = Math.min(STRIP_ROWS * bottom, steps.length);
      for (const { segment, ancestor, firstRow } of targets) {
        if (firstRow >= endRow) break;
        if (segment !== home) segment.slice.set(values);
        const slice = segment === home ? values : segment.slice.subarray(0, values.length);
        segment.addSlice(ancestor, s, slice, STRIP_ROWS * top, endRow);
      }
    }
  });
}

function findTargets(
  { parent, pivotStart }: FrontTree,
  segments: readonly Segment[],
  front: number,
  steps: Int32Array,
): Target[] {
  const targets: Target[] = [];
  let ancestor = parent[front];
  let row = 0;
  while (steps[row] < pivotStart[ancestor]) row++;
  for (const segment of segments) {
    const { firstFront, endStep } = segment.plan;
    const firstRow = row;
    while (row < steps.length && steps[row] < endStep) row++;
    if (row === firstRow) continue;
    while (ancestor < firstFront) ancestor = parent[ancestor];
    targets.push({ segment, ancestor, firstRow });
  }
  return targets;
}
