import type { Arena } from '../arena.ts';
import { parentsWithin } from '../ordering/forest.ts';
import type { Plan } from './plan.ts';
import { FrontRecords } from './front-records.ts';
import type { Piece } from './pieces.ts';
import type { SegmentPlan } from './segment-plan.ts';

/**
 * Describes a segment's fronts to the kernels, and gives the pointers to their records. `originals`
 * receives the rows that its subtrees copy in a solve.
 */
export function describeFronts(
  arena: Arena<unknown>,
  analysis: Plan,
  plan: SegmentPlan,
  originals: Int32Array,
  updateStart: (piece: Piece, front: number) => number,
): Int32Array {
  const { tree, layout } = analysis;
  const { rowStart, panelStart } = layout;
  const { firstFront, endFront, firstStep, pieces } = plan;
  const parent = parentsWithin(tree.parent, firstFront, endFront);
  const assembler = parent.slice();
  for (const { last } of pieces) assembler[last - firstFront] = -1;
  const records = new FrontRecords(arena, parent, assembler);

  const offset = rowStart[firstFront];
  const rows = arena.integers(rowStart[endFront] - offset);
  const places = arena.integers(rows.length);
  places.set(layout.places.subarray(offset, rowStart[endFront]));
  numberRows(analysis, plan, rows, originals);
  for (const piece of pieces) {
    for (let f = piece.first; f <= piece.last; f++) {
      records.write(f - firstFront, {
        first: tree.pivotStart[f] - firstStep,
        pivots: tree.pivots[f],
        size: tree.size[f],
        rows: rows.byteOffset + 4 * (rowStart[f] - offset),
        places: places.byteOffset + 4 * (rowStart[f] - offset),
        panel: 8 * (panelStart[f] - panelStart[firstFront]),
      });
      if (piece.kind !== 'top') records.placeUpdate(f - firstFront, 8 * updateStart(piece, f));
    }
  }
  return records.pointers;
}

/** Names the fronts' rows as in the vectors of a `Sweeper`. */
function numberRows(
  { tree, layout, size }: Plan,
  { firstFront, firstStep, pieces }: SegmentPlan,
  rows: Int32Array,
  originals: Int32Array,
): void {
  const { rowStart, rows: steps } = layout;
  const offset = rowStart[firstFront];
  const copyOf = new Int32Array(size + 1);
  let copies = 0;
  const copy = (step: number): void => {
    copyOf[step] = size - firstStep + 1 + copies;
    originals[copies++] = step - firstStep;
  };
  for (const { kind, first, last } of pieces) {
    const firstCopied = kind === 'subtree' ? tree.pivotStart[last + 1] : size + 1;
    if (kind === 'subtree') {
      const front = steps.subarray(rowStart[last], rowStart[last] + tree.size[last]);
      front.subarray(firstCopied - tree.pivotStart[last]).forEach(copy);
      copy(size);
    }
    for (let k = rowStart[first], end = rowStart[last + 1]; k < end; k++)
      rows[k - offset] = steps[k] < firstCopied ? steps[k] - firstStep : copyOf[steps[k]];
  }
}
