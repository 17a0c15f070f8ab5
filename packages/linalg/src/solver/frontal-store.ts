import { Arena } from '../arena.ts';
import { childLists } from '../ordering/forest.ts';
import type { Analysis } from './analysis.ts';
import type { FrontalKernels } from './kernels.ts';
import { STRIP_ROWS } from './strips.ts';

/** The number of fields of `Front` in assembly/frontal/front.ts. */
const RECORD_FIELDS = 9;

/** The memory of a multifrontal factorization, and the traversal that every kind shares. */
export class FrontalStore {
  readonly arena: Arena<FrontalKernels>;
  /** A pointer to each front's record, in postorder. */
  readonly fronts: Int32Array;
  /** The lower factor, then the transposed upper one if it differs. */
  readonly sides: readonly Float64Array[];
  /** A pointer to one strip column of workspace. */
  readonly scratch: number;
  /** Whether the sides hold a complete factorization. */
  factorized = false;

  /** Leaves `extraBytes` of the arena for the caller. */
  constructor(
    readonly analysis: Analysis,
    sideCount: 1 | 2,
    extraBytes: number,
  ) {
    const { sideLength, rows } = analysis.layout;
    const doubles = sideCount * sideLength + STRIP_ROWS;
    const integers = 2 * rows.length + RECORD_FIELDS * analysis.tree.size.length;
    this.arena = new Arena(8 * doubles + 4 * integers + extraBytes);
    this.fronts = this.writeRecords();
    this.sides = Array.from({ length: sideCount }, () => this.arena.doubles(sideLength));
    this.scratch = this.arena.doubles(STRIP_ROWS).byteOffset;
  }

  /** Assembles each front, has `eliminate` factorize its panels, and stops if that returns 0. */
  factor(values: Float64Array, eliminate: (front: number) => number): boolean {
    this.scatter(values);
    this.factorized = false;
    const { kernels } = this.arena;
    const sides = this.sides.map((side) => side.byteOffset | 0);
    for (const front of this.fronts) {
      for (const side of sides) kernels.frontAssemblePanel(front, side);
      if (!eliminate(front)) return false;
      for (let s = 0; s < sides.length; s++) {
        kernels.frontSchurComplement(front, sides[s], sides[sides.length - 1 - s]);
        kernels.frontAssembleUpdate(front, sides[s]);
      }
    }
    this.factorized = true;
    return true;
  }

  private scatter(values: Float64Array): void {
    const { layout, pattern } = this.analysis;
    if (values.length !== pattern.column.length) {
      throw new RangeError(`${values.length} values for ${pattern.column.length} entries`);
    }
    this.sides.forEach((side, s) => {
      const { destination } = layout;
      const source = s === 0 ? layout.source : layout.mirrorSource;
      side.fill(0, 0, layout.panelStart[this.fronts.length]);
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
    const records = this.arena.integers(RECORD_FIELDS * tree.size.length);
    const pointer = (f: number): number => (f < 0 ? 0 : records.byteOffset + 4 * RECORD_FIELDS * f);
    const { firstChild, nextSibling } = childLists(tree.parent);
    return tree.size.map((size, f) => {
      const record = [
        tree.pivotStart[f],
        tree.pivotStart[f + 1] - tree.pivotStart[f],
        size,
        rows + 4 * layout.rowStart[f],
        places + 4 * layout.rowStart[f],
        8 * layout.panelStart[f],
        8 * layout.updateStart[f],
        pointer(firstChild[f]),
        pointer(nextSibling[f]),
      ];
      records.set(record, RECORD_FIELDS * f);
      return pointer(f);
    });
  }
}
