import { type Crew, divide } from '../threads/crew.ts';
import type { Analysis } from './analysis.ts';
import type { Operands } from './kernels.ts';
import type { Piece } from './pieces.ts';
import type { SegmentPlan } from './segment-plan.ts';
import { describeFronts } from './segment-records.ts';
import { Segment } from './segment.ts';
import { paddedRows, STRIP_ROWS, triangleLength } from './strips.ts';
import { type Run, sharedRun, Sweeper } from './sweeper.ts';

/** A segment of a Cholesky or LU factor, whose fronts stay as they were planned. */
export class FixedSegment extends Segment {
  /** By these LU scales the rows when it compares pivots. */
  readonly weights: Float64Array;
  /** The subtrees, in groups whose stacks lie side by side. */
  readonly waves: Piece[][] = [];
  readonly sweeper: Sweeper;
  protected readonly pointers: Int32Array;
  private readonly operands: Operands;
  private readonly stackStart = new Map<Piece, number>();

  constructor(
    private readonly analysis: Analysis,
    plan: SegmentPlan,
    sideCount: 1 | 2,
    crew?: Crew,
  ) {
    super(plan, sideCount, crew);
    const { arena } = this;
    const exchanged = sideCount === 2 ? plan.endStep - plan.firstStep : 0;
    this.weights = arena.doubles(exchanged);
    const swaps = sideCount === 2 ? arena.integers(exchanged).byteOffset : 0;
    const sides = this.sides.map((side) => side.byteOffset);
    this.operands = [sides[0], sides[sideCount - 1], this.weights.byteOffset, swaps];
    this.formWaves();
    const originals = arena.integers(plan.copies);
    this.pointers = describeFronts(arena, analysis, plan, originals, (piece, f) =>
      this.updateStart(piece, f),
    );
    this.sweeper = new Sweeper(arena, {
      firstStep: plan.firstStep,
      steps: analysis.size,
      originals,
      sides,
      swaps,
      branches: plan.pieces
        .filter(({ kind }) => kind === 'subtree')
        .sort(largestFirst)
        .map((piece) => this.run(piece)),
      runs: plan.pieces.filter(({ kind }) => kind !== 'subtree').map((piece) => this.run(piece)),
    });
  }

  /** Where in a side a front keeps its update matrix. A stem has the stacks to itself. */
  private updateStart(piece: Piece, front = piece.last): number {
    return this.plan.panels + (this.stackStart.get(piece) ?? 0) + this.analysis.updateStart[front];
  }

  /** Sets the panels to the matrix's entries. */
  load(values: Float64Array): void {
    const { destination, source, mirrorSource } = this.analysis.entries;
    const { panels, firstFront } = this.plan;
    const offset = this.analysis.layout.panelStart[firstFront];
    this.sides.forEach((side, s) => {
      const parts = divide(8 * panels, this.tasksFor(panels));
      this.arena.share(
        'clear',
        parts.map(([from, bytes]) => [side.byteOffset + from, bytes]),
      );
      const entry = s === 0 ? source : mirrorSource;
      for (let k = 0; k < entry.length; k++) {
        const at = destination[k] - offset;
        if (at >= 0 && at < panels) side[at] = values[entry[k]];
      }
    });
  }

  /** Leaves the update matrix of each piece's last front on its stack. False at a pivot that will not do. */
  factorWave(wave: readonly Piece[]): boolean {
    const tasks = wave.map(({ first, last }, k) => [
      this.record(first),
      this.record(last),
      ...this.operands,
      this.scratch[k],
    ]);
    return this.arena.share('factorFronts', tasks);
  }

  /** Finishes the panels of a top front. False at a pivot that will not do. */
  factorPanels(f: number): boolean {
    const { arena, scratch } = this;
    const { kernels } = arena;
    const [lower, upper] = this.operands;
    const front = this.record(f);
    const [pivots, size] = [this.analysis.tree.pivots[f], this.analysis.tree.size[f]];
    const [top, end] = [pivots, size].map((rows) => paddedRows(rows) / STRIP_ROWS);
    const isRegular =
      lower === upper
        ? kernels.solveStrips(front, lower, lower, 0, top, 0, top, scratch[0])
        : kernels.luPivots(front, ...this.operands, scratch[0]);
    if (!isRegular) return false;
    const parts = divide(end - top, this.tasksFor(((size - pivots) * pivots ** 2) / 2));
    for (const side of new Set([lower, upper])) {
      const opposite = side === lower ? upper : lower;
      const tasks = parts.map(([start, length], k) => [
        front,
        side,
        opposite,
        top + start,
        top + start + length,
        0,
        top,
        scratch[k],
      ]);
      arena.share('solveStrips', tasks);
    }
    return true;
  }

  updateSlice(piece: Piece, s: number, top: number, bottom: number): Float64Array {
    if (piece.kind !== 'top') {
      const update = this.sides[s].subarray(this.updateStart(piece));
      return update.subarray(triangleLength(top), triangleLength(bottom));
    }
    const operands = [this.record(piece.last), this.operands[s], this.operands[1 - s]];
    const pivots = this.analysis.tree.pivots[piece.last];
    return this.formSlice('frontSchurComplement', operands, pivots, top, bottom);
  }

  /** Subtrees of like size go together, the largest first. */
  private formWaves(): void {
    const subtrees = this.plan.pieces.filter(({ kind }) => kind === 'subtree' || kind === 'twig');
    let used = 0;
    for (const subtree of subtrees.sort(largestFirst)) {
      const held = this.waves.at(-1)?.length ?? Infinity;
      if (held >= this.scratch.length || used + subtree.stack > this.plan.stacks) {
        this.waves.push([]);
        used = 0;
      }
      this.waves[this.waves.length - 1].push(subtree);
      this.stackStart.set(subtree, used);
      used += subtree.stack;
    }
  }

  private run({ kind, first, last }: Piece): Run {
    const { pivots, size } = this.analysis.tree;
    if (kind === 'top') return sharedRun(this.record(last), pivots[last], size[last]);
    return { first: this.record(first), last: this.record(last) };
  }
}

function largestFirst(a: Piece, b: Piece): number {
  return b.length - a.length;
}
