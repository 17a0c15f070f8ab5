import { Arena, ARENA_LIMIT_BYTES } from '../arena.ts';
import { activeCrew, divide } from '../threads/crew.ts';
import { type Analysis, checkValueCount } from './analysis.ts';
import { FrontRecords } from './front-records.ts';
import type { FrontalKernels, Operands } from './kernels.ts';
import { factorSharedFront, SCRATCH_BYTES } from './shared-front.ts';
import type { Factors } from './substitution.ts';
import { chooseSubtrees, frontWork, type Subtrees } from './subtrees.ts';

/** A front with fewer multiplications is done before a helper has woken. */
const LEAST_SHARED_WORK = 1e6;

/** The memory of a multifrontal factorization, and the traversal that every kind shares. */
export class FrontalStore implements Factors {
  readonly arena: Arena<FrontalKernels>;
  readonly position: Int32Array;
  readonly fronts: Int32Array;
  /** The lower factor, then the transposed upper one if it differs. */
  readonly sides: readonly Float64Array[];
  factorized = false;
  private readonly scratch: number;
  private readonly subtrees: Subtrees;
  /** Into how many a large step is divided. */
  private readonly parts: number;

  /** Leaves `extraBytes` of the arena for the caller. */
  constructor(
    readonly analysis: Analysis,
    sideCount: 1 | 2,
    extraBytes: number,
  ) {
    const { layout, tree } = analysis;
    const crew = analysis.flops > 4 * LEAST_SHARED_WORK ? activeCrew : undefined;
    this.parts = crew ? 2 * crew.threads : 1;
    const scratchBytes = ({ ranges }: Subtrees): number =>
      SCRATCH_BYTES * (ranges.length + this.parts);
    const fixed = 8 * layout.rows.length + FrontRecords.bytes(tree.size.length) + extraBytes;
    const bytes = (own: Subtrees): number =>
      fixed + 8 * sideCount * own.sideLength + scratchBytes(own);
    const wanted = chooseSubtrees(analysis, crew?.threads ?? 1);
    this.subtrees = bytes(wanted) < 0.99 * ARENA_LIMIT_BYTES ? wanted : chooseSubtrees(analysis, 1);
    this.arena = new Arena(bytes(this.subtrees), { crew });
    this.position = tree.position;
    this.fronts = this.writeRecords();
    this.sides = Array.from({ length: sideCount }, () =>
      this.arena.doubles(this.subtrees.sideLength),
    );
    this.scratch = this.arena.doubles(scratchBytes(this.subtrees) / 8).byteOffset;
  }

  /** False at a pivot that will not do. With two sides it takes pointers to LU's weights and swaps. */
  factor(values: Float64Array, weights = 0, swaps = 0): boolean {
    const { arena, fronts, sides, scratch } = this;
    const { ranges } = this.subtrees;
    const operands: Operands = [sides[0].byteOffset, sides.at(-1)!.byteOffset, weights, swaps];
    this.scatter(values);
    this.factorized = false;
    const tasks = ranges.map(({ first, last }, k) => [
      fronts[first],
      fronts[last],
      ...operands,
      scratch + k * SCRATCH_BYTES,
    ]);
    if (!arena.share('factorFronts', tasks)) return false;
    const done = new Map(ranges.map(({ first, last }) => [first, last]));
    for (let f = 0; f < fronts.length; f++) {
      if (done.has(f)) f = done.get(f)!;
      else if (!this.factorFront(f, operands)) return false;
    }
    return (this.factorized = true);
  }

  private factorFront(f: number, operands: Operands): boolean {
    const { arena, parts, scratch } = this;
    const { tree } = this.analysis;
    const front = this.fronts[f];
    if (frontWork(tree, f) < LEAST_SHARED_WORK)
      return arena.kernels.factorFronts(front, front, ...operands, scratch) !== 0;
    const pivots = tree.pivotStart[f + 1] - tree.pivotStart[f];
    return factorSharedFront(
      arena,
      { front, pivots, size: tree.size[f] },
      operands,
      scratch,
      parts,
    );
  }

  private scatter(values: Float64Array): void {
    const { layout, pattern } = this.analysis;
    checkValueCount(pattern, values);
    this.sides.forEach((side, s) => {
      const { destination } = layout;
      const source = s === 0 ? layout.source : layout.mirrorSource;
      this.arena.share(
        'clear',
        divide(8 * layout.panelStart[this.fronts.length], this.parts).map(([from, bytes]) => [
          side.byteOffset + from,
          bytes,
        ]),
      );
      for (let k = 0; k < source.length; k++) side[destination[k]] = values[source[k]];
    });
  }

  private writeRecords(): Int32Array {
    const { layout, tree } = this.analysis;
    const [rows, places] = [layout.rows, layout.places].map((list) => {
      const copy = this.arena.integers(list.length);
      copy.set(list);
      return copy.byteOffset;
    });
    const records = new FrontRecords(this.arena, tree.parent);
    tree.size.forEach((size, f) => {
      records.write(f, {
        first: tree.pivotStart[f],
        pivots: tree.pivotStart[f + 1] - tree.pivotStart[f],
        size,
        rows: rows + 4 * layout.rowStart[f],
        places: places + 4 * layout.rowStart[f],
        panel: 8 * layout.panelStart[f],
      });
      records.placeUpdate(f, 8 * this.subtrees.updateStart[f]);
    });
    return records.pointers;
  }
}
