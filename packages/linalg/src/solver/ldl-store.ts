import { activeCrew } from '../threads/crew.ts';
import { planLdlSegments, type Room } from './ldl-plan.ts';
import { type Elimination, LdlSegment } from './ldl-segment.ts';
import type { Plan } from './plan.ts';
import { spreadUpdate } from './spread-update.ts';
import { STRIP_ROWS } from './strips.ts';
import type { Factors } from './substitution.ts';
import type { Sweeper } from './sweeper.ts';
import { UpdateStack } from './update-stack.ts';

/** Threads share only the update matrices of top fronts, which are little of a smaller factorization. */
const LEAST_SHARED_FLOPS = 1e9;

/** The memories of an LDLᵀ factorization, and its traversal. */
export class LdlStore implements Factors {
  readonly segments: readonly LdlSegment[];
  readonly sweepers: readonly Sweeper[];
  readonly position: Int32Array;
  /** The inverted pivot blocks, in the last memory. */
  readonly inverses: Float64Array;
  factorized = false;
  /** A front's parent if that takes its update matrix from the stack, or else −1. */
  private readonly assembler: Int32Array;

  constructor(
    private readonly analysis: Plan,
    readonly room: Room,
  ) {
    const crew = analysis.flops > LEAST_SHARED_FLOPS ? activeCrew : undefined;
    this.assembler = analysis.tree.parent.slice();
    for (const { last } of analysis.pieces) this.assembler[last] = -1;
    this.segments = planLdlSegments(analysis, room).map(
      (plan) => new LdlSegment(analysis, plan, this.assembler, crew),
    );
    this.sweepers = this.segments.map(({ sweeper }) => sweeper);
    this.position = this.segments[0].arena.integers(analysis.size);
    this.inverses = this.segments[this.segments.length - 1].inverses;
  }

  /** Factorizes the values scaled on both sides, unless they turn out to need more room. */
  factor(values: Float64Array, scale: Float64Array): Room | undefined {
    const { segments, room } = this;
    const stack = new UpdateStack(this.assembler);
    const elimination: Elimination = { values, scale, stack, delayed: new Map(), steps: 0 };
    this.factorized = false;
    for (const segment of segments) segment.clear();
    for (const segment of segments) {
      const first = elimination.steps;
      for (const piece of segment.plan.pieces) {
        const obstacle = segment.factorPiece(piece, elimination);
        if (obstacle === 'singular') return undefined;
        if (obstacle) return { ...room, [obstacle]: 2 * room[obstacle] };
        const pivots = segment.rows.records.pivots(piece.last);
        const steps = segment.rows.of(piece.last).subarray(pivots - (pivots % STRIP_ROWS));
        spreadUpdate(this.analysis.tree, segments, segment, piece, steps);
      }
      this.inverses.set(segment.inverses.subarray(2 * first, 2 * elimination.steps), 2 * first);
    }
    this.renumber();
    this.factorized = true;
    return undefined;
  }

  private renumber(): void {
    const { size, tree } = this.analysis;
    const steps = new Int32Array(size + 1);
    steps[size] = this.segments.reduce((step, { rows }) => rows.listSteps(steps, step), 0);
    for (const { rows } of this.segments) rows.rename(steps);
    for (let i = 0; i < size; i++) this.position[i] = steps[tree.position[i]];
  }
}
