import { ARENA_LIMIT_BYTES } from '../arena.ts';
import type { Plan } from './plan.ts';
import { FrontRecords } from './front-records.ts';
import type { Piece } from './pieces.ts';
import { paddedRows, STRIP_ROWS, updateLength } from './strips.ts';
import { Substitution } from './substitution.ts';
import { MAX_LANES, MOST_BANDS } from './sweeper.ts';

/** The stacks of the subtrees that are factorized side by side take at most so many doubles. */
const MOST_STACKS = 2 ** 23;
/** Enough for the stacks of two sides, a slice and the tasks' scratch. */
const WORKSPACE_BYTES = 2 ** 29;

/** What one WebAssembly memory holds of a factorization: consecutive pieces, and their workspace. */
export interface SegmentPlan {
  readonly pieces: readonly Piece[];
  /** Its fronts, and the elimination steps that they take. */
  readonly firstFront: number;
  readonly endFront: number;
  readonly firstStep: number;
  readonly endStep: number;
  /** The doubles of one side's panels and stacks, and of a slice of an update matrix. */
  readonly panels: number;
  readonly stacks: number;
  readonly slice: number;
  /** The most rows of any front of the factorization. */
  readonly tallest: number;
  /** The rows that its subtrees copy in a solve: see `Sweeper`. */
  readonly copies: number;
  readonly bytes: number;
}

/** There is always a segment, even for no unknowns. */
export function planSegments(plan: Plan, sides: 1 | 2): SegmentPlan[] {
  const { size, tree, layout, grain } = plan;
  const { pivotStart, pivots } = tree;
  const rowBytes = 8 * MAX_LANES;
  const ownRows = ({ kind, last }: Piece): number =>
    kind === 'subtree' ? tree.size[last] - pivots[last] + 1 : 0;
  const bytesOf = (piece: Piece): number =>
    8 * sides * piece.length +
    8 * (layout.rowStart[piece.last + 1] - layout.rowStart[piece.first]) +
    FrontRecords.bytes(piece.last + 1 - piece.first) +
    (sides === 2 ? 12 * (pivotStart[piece.last + 1] - pivotStart[piece.first]) : 0) +
    (rowBytes + 4) * ownRows(piece);

  const left = ARENA_LIMIT_BYTES - WORKSPACE_BYTES - rowBytes * size - Substitution.bytes(size);
  const room = Math.min(grain.segmentBytes, Math.max(left, WORKSPACE_BYTES));
  const groups: Piece[][] = [[]];
  let [held, tallest, largestUpdate] = [0, 0, 0];
  for (const piece of plan.pieces) {
    if (held > 0 && held + bytesOf(piece) > room) {
      groups.push([]);
      held = 0;
    }
    held += bytesOf(piece);
    groups[groups.length - 1].push(piece);
    const rows = tree.size[piece.last];
    tallest = Math.max(tallest, paddedRows(rows));
    largestUpdate = Math.max(largestUpdate, updateLength(pivots[piece.last], rows));
  }
  const slice = Math.min(largestUpdate, Math.max(grain.slice, STRIP_ROWS * tallest));

  return groups.map((pieces, index) => {
    const sum = (of: (piece: Piece) => number): number =>
      pieces.reduce((total, piece) => total + of(piece), 0);
    const [firstFront, endFront] = [pieces.at(0)?.first ?? 0, (pieces.at(-1)?.last ?? -1) + 1];
    const [firstStep, endStep] = [pivotStart[firstFront], pivotStart[endFront]];
    const allowed = pieces.reduce((most, { stack }) => Math.max(most, stack), MOST_STACKS);
    const stacks = Math.min(
      allowed,
      sum(({ stack }) => stack),
    );
    const tops = pieces.filter(({ kind }) => kind === 'top');
    const widest = tops.reduce((most, { last }) => Math.max(most, pivots[last]), 0);
    const sharedRows = size - firstStep + 1;
    return {
      pieces,
      firstFront,
      endFront,
      firstStep,
      endStep,
      panels: sum(({ length }) => length),
      stacks,
      slice,
      tallest,
      copies: sum(ownRows),
      bytes:
        sum(bytesOf) +
        8 * (sides * stacks + slice) +
        4 * tallest +
        rowBytes * (sharedRows + MOST_BANDS * widest) +
        (index === 0 ? Substitution.bytes(size) : 0),
    };
  });
}
