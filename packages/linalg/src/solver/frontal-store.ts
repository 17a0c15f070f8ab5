import { activeCrew, divide } from '../threads/crew.ts';
import { type Analysis, checkValueCount } from './analysis.ts';
import type { Piece } from './pieces.ts';
import { planSegments } from './segment-plan.ts';
import { Segment } from './segment.ts';
import { paddedRows, STRIP_ROWS, triangleLength } from './strips.ts';
import type { Factors } from './substitution.ts';
import type { Sweeper } from './sweeper.ts';

/** A smaller factorization is done before a helper has woken. */
const LEAST_SHARED_FLOPS = 4e6;
/** Assembling an entry of a front takes about as long as this many multiplications. */
const ASSEMBLY_COST = 8;

/** A segment that an update matrix reaches: its lowest front above, and the matrix's first row there. */
interface Target {
  readonly segment: Segment;
  readonly ancestor: number;
  readonly firstRow: number;
}

/**
 * The memories of a Cholesky or LU factorization, and the traversal that both share. Each piece adds
 * its update matrix straight to the panels above it, so the large ones are never held whole.
 */
export class FrontalStore implements Factors {
  readonly segments: readonly Segment[];
  readonly sweepers: readonly Sweeper[];
  readonly position: Int32Array;
  factorized = false;

  constructor(
    readonly analysis: Analysis,
    sideCount: 1 | 2,
  ) {
    const crew = analysis.flops > LEAST_SHARED_FLOPS ? activeCrew : undefined;
    this.segments = planSegments(analysis, sideCount).map(
      (plan) => new Segment(analysis, plan, sideCount, crew),
    );
    this.sweepers = this.segments.map(({ sweeper }) => sweeper);
    this.position = this.segments[0].arena.integers(analysis.size);
    this.position.set(analysis.tree.position);
  }

  /** False at a pivot that will not do. */
  factor(values: Float64Array): boolean {
    checkValueCount(this.analysis.pattern, values);
    this.factorized = false;
    for (const segment of this.segments) segment.load(values);
    for (const segment of this.segments) {
      for (const wave of segment.waves) {
        if (!segment.factorWave(wave)) return false;
        for (const subtree of wave) this.spreadUpdate(segment, subtree);
      }
      for (const piece of segment.plan.pieces) {
        if (piece.kind !== 'top') continue;
        if (!segment.factorPanels(piece.last)) return false;
        this.spreadUpdate(segment, piece);
      }
    }
    return (this.factorized = true);
  }

  /** Adds the update matrix of a piece's last front to the panels above, a slice at a time. */
  private spreadUpdate(home: Segment, piece: Piece): void {
    const { tree, layout } = this.analysis;
    const f = piece.last;
    if (tree.parent[f] < 0) return;
    const pivots = tree.pivotStart[f + 1] - tree.pivotStart[f];
    const start = layout.rowStart[f];
    const steps = layout.rows.subarray(
      start + pivots - (pivots % STRIP_ROWS),
      start + tree.size[f],
    );
    const targets = this.findTargets(f, steps);
    for (const { segment } of targets) segment.sliceSteps.set(steps);
    const strips = paddedRows(steps.length) / STRIP_ROWS;
    home.sides.forEach((side, s) => {
      for (let top = 0, bottom = 0; top < strips; top = bottom) {
        const from = triangleLength(top);
        while (bottom < strips && triangleLength(bottom + 1) - from <= home.slice.length) bottom++;
        const length = triangleLength(bottom) - from;
        let slice = home.slice.subarray(0, length);
        if (piece.kind === 'top') {
          const opposite = home.sides.at(s - 1)!;
          const tasks = divide(bottom, home.tasksFor(length * pivots)).map(([left, width]) => [
            home.record(f),
            side.byteOffset,
            opposite.byteOffset,
            slice.byteOffset - 8 * from,
            top,
            bottom,
            left,
            left + width,
          ]);
          home.arena.share('frontSchurComplement', tasks);
        } else {
          slice = side.subarray(home.updateStart(piece) + from).subarray(0, length);
        }
        const [firstRow, endRow] = [STRIP_ROWS * top, Math.min(STRIP_ROWS * bottom, steps.length)];
        for (const target of targets) {
          if (target.firstRow >= endRow) break;
          const { segment, ancestor } = target;
          if (segment !== home) segment.slice.set(slice);
          const update = (segment === home ? slice : segment.slice).byteOffset - 8 * from;
          const parts = divide(
            endRow - firstRow,
            segment.tasksFor(ASSEMBLY_COST * length),
            STRIP_ROWS,
          );
          const tasks = parts.map(([row, rows], k) => [
            segment.record(ancestor),
            segment.sides[s].byteOffset,
            update,
            segment.sliceSteps.byteOffset,
            segment.plan.firstStep,
            firstRow + row,
            firstRow + row + rows,
            segment.scratch[k],
          ]);
          segment.arena.share('spreadUpdate', tasks.reverse());
        }
      }
    });
  }

  private findTargets(front: number, steps: Int32Array): Target[] {
    const { parent, pivotStart } = this.analysis.tree;
    const targets: Target[] = [];
    let ancestor = parent[front];
    let row = 0;
    while (steps[row] < pivotStart[ancestor]) row++;
    for (const segment of this.segments) {
      const { firstFront, endStep } = segment.plan;
      const firstRow = row;
      while (row < steps.length && steps[row] < endStep) row++;
      if (row === firstRow) continue;
      while (ancestor < firstFront) ancestor = parent[ancestor];
      targets.push({ segment, ancestor, firstRow });
    }
    return targets;
  }
}
