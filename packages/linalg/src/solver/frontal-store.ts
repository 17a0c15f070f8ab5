import { activeCrew } from '../threads/crew.ts';
import { type Analysis, checkValueCount } from './analysis.ts';
import type { Piece } from './pieces.ts';
import { planSegments } from './segment-plan.ts';
import { Segment } from './segment.ts';
import { paddedRows, STRIP_ROWS, triangleLength } from './strips.ts';
import type { Factors } from './substitution.ts';
import type { Sweeper } from './sweeper.ts';

/** A smaller factorization is done before a helper has woken. */
const LEAST_SHARED_FLOPS = 4e6;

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
        if (piece.kind !== 'top' && piece.kind !== 'stem') continue;
        const isRegular =
          piece.kind === 'top' ? segment.factorPanels(piece.last) : segment.factorWave([piece]);
        if (!isRegular) return false;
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
        const values =
          piece.kind === 'top'
            ? home.formSlice(f, s, top, bottom)
            : side.subarray(home.updateStart(piece) + from).subarray(0, length);
        const endRow = Math.min(STRIP_ROWS * bottom, steps.length);
        for (const { segment, ancestor, firstRow } of targets) {
          if (firstRow >= endRow) break;
          if (segment !== home) segment.slice.set(values);
          const slice = segment === home ? values : segment.slice.subarray(0, length);
          segment.addSlice(ancestor, s, slice, STRIP_ROWS * top, endRow);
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
