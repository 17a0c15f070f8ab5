import { FrontRecords } from './front-records.ts';
import type { Plan } from './plan.ts';
import { planSegments, type SegmentPlan } from './segment-plan.ts';
import { paddedRows, STRIP_ROWS } from './strips.ts';
import { Substitution } from './substitution.ts';
import { MAX_LANES } from './sweeper.ts';

/** The multiples of their planned lengths that are reserved for the regions which delayed pivots enlarge. */
export interface Room {
  /** For the panels, and the lists of their rows. */
  readonly factor: number;
  /** For the stack, and for the front that is being factorized. */
  readonly workspace: number;
}

/** Pages that are never touched cost nothing. */
export const FIRST_ROOM: Room = { factor: 2, workspace: 2 };

/** Its `stacks` are one stack, and then the `work` of assembly/frontal/ldl-columns.ts. */
export interface LdlSegmentPlan extends SegmentPlan {
  readonly work: number;
  /** The integers for the fronts' rows, and as many for their places. */
  readonly rows: number;
}

export function planLdlSegments(plan: Plan, room: Room): LdlSegmentPlan[] {
  return divided(plan, room).map((segment) => enlarged(plan, segment, room));
}

/** What a factorization touches if it delays nothing. */
export function ldlBytes(plan: Plan): number {
  return divided(plan, FIRST_ROOM).reduce(
    (sum, segment) => sum + enlarged(plan, segment, { factor: 1, workspace: 1 }).bytes,
    0,
  );
}

function divided(plan: Plan, room: Room): SegmentPlan[] {
  const segmentBytes = plan.grain.segmentBytes / room.factor;
  return planSegments({ ...plan, grain: { ...plan.grain, segmentBytes } }, 1);
}

function enlarged({ size, tree, layout }: Plan, segment: SegmentPlan, room: Room): LdlSegmentPlan {
  const { firstFront, endFront, pieces } = segment;
  let work = 0;
  for (let f = firstFront; f < endFront; f++)
    work = Math.max(work, room.workspace * tree.pivots[f] * paddedRows(tree.size[f]));
  const stacks =
    work + room.workspace * pieces.reduce((most, { stack }) => Math.max(most, stack), 0);
  const tallest = Math.min(room.workspace * segment.tallest, paddedRows(size));
  const slice = Math.max(segment.slice, STRIP_ROWS * tallest);
  const plannedRows = layout.rowStart[endFront] - layout.rowStart[firstFront];
  const [panels, rows] = [room.factor * segment.panels, room.factor * plannedRows];
  const bytes =
    8 * (panels + stacks + slice + rows + plannedRows) +
    4 * tallest +
    FrontRecords.bytes(tree.size.length + endFront - firstFront) +
    8 * (MAX_LANES * (size + 1) + 2 * size) +
    (firstFront === 0 ? Substitution.bytes(size) : 0);
  return { ...segment, panels, stacks, work, rows, tallest, slice, bytes };
}
