import type { Arena } from '../arena.ts';
import { type ChildLists, childLists } from '../ordering/forest.ts';

/** The number of fields of `Front` in assembly/frontal/front.ts, and the places of some. */
const FIELDS = 11;
const PIVOTS = 1;
const UPDATE = 7;

/** The fields of `Front` that are known before its elimination. */
export interface FrontShape {
  readonly first: number;
  readonly pivots: number;
  readonly size: number;
  readonly rows: number;
  readonly places: number;
  readonly panel: number;
}

/** The table that describes the fronts to the kernels. */
export class FrontRecords {
  readonly pointers: Int32Array;
  readonly children: ChildLists;
  private readonly table: Int32Array;

  /** What an instance takes from the arena. */
  static bytes(fronts: number): number {
    return 4 * FIELDS * fronts;
  }

  /** `assembler` is a front's parent if that takes its update matrix from the stack, or else −1. */
  constructor(
    arena: Arena<unknown>,
    private readonly parent: Int32Array,
    assembler = parent,
  ) {
    this.table = arena.integers(FIELDS * parent.length);
    this.pointers = parent.map((_, f) => this.table.byteOffset + FrontRecords.bytes(f));
    this.children = childLists(assembler);
  }

  write(front: number, shape: FrontShape): void {
    const { table, pointers } = this;
    const child = this.children.firstChild[front];
    const sibling = this.children.nextSibling[front];
    const at = FIELDS * front;
    table[at] = shape.first;
    table[at + PIVOTS] = table[at + 2] = shape.pivots;
    table[at + 3] = shape.size;
    table[at + 4] = shape.rows;
    table[at + 5] = shape.places;
    table[at + 6] = shape.panel;
    table[at + 8] = child < 0 ? 0 : pointers[child];
    table[at + 9] = sibling < 0 ? 0 : pointers[sibling];
    table[at + 10] = this.parent[front] < 0 ? 0 : pointers[this.parent[front]];
  }

  placeUpdate(front: number, byteOffset: number): void {
    this.table[FIELDS * front + UPDATE] = byteOffset;
  }

  /** The pivots that a front took, which LDLᵀ lowers when it delays some. */
  pivots(front: number): number {
    return this.table[FIELDS * front + PIVOTS];
  }
}
