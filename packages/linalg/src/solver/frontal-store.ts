import { activeCrew } from '../threads/crew.ts';
import { type Analysis, checkValueCount } from './analysis.ts';
import { FixedSegment } from './fixed-segment.ts';
import type { Piece } from './pieces.ts';
import { planSegments } from './segment-plan.ts';
import { spreadUpdate } from './spread-update.ts';
import { STRIP_ROWS } from './strips.ts';
import type { Factors } from './substitution.ts';
import type { Sweeper } from './sweeper.ts';

/** A smaller factorization is done before a helper has woken. */
const LEAST_SHARED_FLOPS = 4e6;

/**
 * The memories of a Cholesky or LU factorization, and the traversal that both share. Each piece adds
 * its update matrix straight to the panels above it, so the large ones are never held whole.
 */
export class FrontalStore implements Factors {
  readonly segments: readonly FixedSegment[];
  readonly sweepers: readonly Sweeper[];
  readonly position: Int32Array;
  factorized = false;

  constructor(
    readonly analysis: Analysis,
    sideCount: 1 | 2,
  ) {
    const crew = analysis.flops > LEAST_SHARED_FLOPS ? activeCrew : undefined;
    this.segments = planSegments(analysis, sideCount).map(
      (plan) => new FixedSegment(analysis, plan, sideCount, crew),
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

  private spreadUpdate(home: FixedSegment, piece: Piece): void {
    const { tree, layout } = this.analysis;
    const f = piece.last;
    const pivots = tree.pivots[f];
    const rows = layout.rows.subarray(layout.rowStart[f], layout.rowStart[f] + tree.size[f]);
    spreadUpdate(tree, this.segments, home, piece, rows.subarray(pivots - (pivots % STRIP_ROWS)));
  }
}
