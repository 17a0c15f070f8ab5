// A box that is cut in two, and its parts again, until it is a set of cells.
import type { Interval, Parameter } from '@ritz/expression';
import Type, { type Static } from 'typebox';

export const Cut = Type.Object({ axis: Type.Integer({ minimum: 0 }), at: Type.Number() });
export type Cut = Static<typeof Cut>;

/** Each box's cut, then its lower part's list, then its upper part's. A cell has null. */
export type Cuts = readonly (Cut | null)[];

export type Box = readonly Parameter[];

type Node = number | (Cut & { readonly below: Node; readonly above: Node });

/** The lower and the upper part. Throws unless the cut is inside the box. */
export function halves(box: Box, { axis, at }: Cut): Box[] {
  const { min, max, whole = { min, max } } = box[axis];
  if (!(min < at && at < max)) throw new RangeError('a cut lies outside its box');
  return [{ max: at }, { min: at }].map((end) =>
    box.map((side, i) => (i === axis ? { ...side, ...end, whole } : side)),
  );
}

export class CellTree {
  readonly cells: Box[] = [];
  private readonly root: Node;

  /** Throws unless the cuts fit the box. */
  constructor(whole: Box, cuts: Cuts) {
    let next = 0;
    const read = (box: Box): Node => {
      if (next === cuts.length) throw new RangeError('its list of cuts is incomplete');
      const cut = cuts[next++];
      if (cut === null) return this.cells.push(box) - 1;
      const [below, above] = halves(box, cut).map(read);
      return { axis: cut.axis, at: cut.at, below, above };
    };
    this.root = read(whole);
    if (next < cuts.length) throw new RangeError('its list of cuts is too long');
  }

  /** The first cut that has a part of the box on each side. */
  cutIn(sides: readonly Interval[]): Cut | undefined {
    let node = this.root;
    while (typeof node !== 'number') {
      const { axis, at } = node;
      if (sides[axis].lower < at && at < sides[axis].upper) return { axis, at };
      node = sides[axis].lower < at ? node.below : node.above;
    }
    return undefined;
  }

  /** A point on a face belongs to the cell above it. */
  cellAt(point: ArrayLike<number>): number {
    let node = this.root;
    while (typeof node !== 'number') node = point[node.axis] < node.at ? node.below : node.above;
    return node;
  }
}
