import { Arena } from '../arena.ts';
import { type Analysis, checkValueCount } from './analysis.ts';
import { FrontRecords } from './front-records.ts';
import type { FrontalKernels } from './kernels.ts';
import { STRIP_ROWS } from './strips.ts';
import type { Factors } from './substitution.ts';

/** The memory of a multifrontal factorization, and the traversal that every kind shares. */
export class FrontalStore implements Factors {
  readonly arena: Arena<FrontalKernels>;
  readonly position: Int32Array;
  readonly fronts: Int32Array;
  /** The lower factor, then the transposed upper one if it differs. */
  readonly sides: readonly Float64Array[];
  /** A pointer to one strip column of workspace. */
  readonly scratch: number;
  factorized = false;

  /** Leaves `extraBytes` of the arena for the caller. */
  constructor(
    readonly analysis: Analysis,
    sideCount: 1 | 2,
    extraBytes: number,
  ) {
    const { sideLength, rows } = analysis.layout;
    const doubles = sideCount * sideLength + STRIP_ROWS;
    const indexBytes = 8 * rows.length + FrontRecords.bytes(analysis.tree.size.length);
    this.arena = new Arena(8 * doubles + indexBytes + extraBytes);
    this.position = analysis.tree.position;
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
    checkValueCount(pattern, values);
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
      records.placeUpdate(f, 8 * layout.updateStart[f]);
    });
    return records.pointers;
  }
}
