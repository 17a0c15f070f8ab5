// Finds bodies that touch or overlap without being joined. Either can happen only at a facet that has
// one cell, so a thin probe is laid on each such facet, and every other cell must keep clear of it.
import { BoxTree } from './box-tree.ts';
import { penetration } from './penetration.ts';
import type { Surface } from './surface.ts';

/** A probe keeps this share away from its facet's rim, where the cell's own neighbours are. */
const RIM = 0.03;
/** A gap or an overlap of less than this share of a cell is put down to rounded coordinates. */
const ROUNDING = 1e-4;
/** The search gives up after so many steps for each cell. Only long, slanting slivers need more. */
const STEPS = { perCell: 1000, atLeast: 1e7, perPair: 10 };

export interface Contact {
  /** The first has the facet. */
  readonly cells: readonly [number, number];
  /** False if they only touch, or cross no more than two meshes of one curved surface do. */
  readonly overlaps: boolean;
  /** A point near which they meet. */
  readonly place: ArrayLike<number>;
}

/** Reports each cell that meets another's outer facet. Gives false if it could not look everywhere. */
export function findContacts(surface: Surface, report: (contact: Contact) => void): boolean {
  const { mesh, sides } = surface;
  const { dimension } = mesh;
  const count = mesh.cells.length / (dimension + 1);
  const [probe, own, other] = [0, 1, 2].map(() => new Float64Array(12));
  const boxes = new Float64Array(6 * sides.length);
  for (let k = 0; k < sides.length; k++) {
    enclose(dimension, probeOn(mesh, sides[k], probe), boxes.subarray(6 * k, 6 * k + 6));
  }
  const tree = new BoxTree(boxes);
  const box = new Float64Array(6);
  let [cell, pairs] = [0, 0];

  const compare = (index: number): void => {
    const owner = Math.floor(sides[index] / (dimension + 1));
    if (owner === cell) return;
    pairs++;
    if (penetration(dimension, probeOn(mesh, sides[index], probe), other) === 0) return;
    const depth = penetration(dimension, cornersOf(mesh, owner, own), other);
    const [width, otherWidth] = [widthOf(boxes, index), widthOf(box, 0)];
    const excess = depth - ROUNDING * Math.max(width, otherWidth);
    const overlaps =
      excess > 0 && excess > Math.max(surface.bulgeNear(owner), surface.bulgeNear(cell));
    report({ cells: [owner, cell], overlaps, place: commonMiddle(dimension, boxes, index, box) });
  };
  for (; cell < count; cell++) {
    tree.search(enclose(dimension, cornersOf(mesh, cell, other), box), compare);
    if (tree.visits + STEPS.perPair * pairs > STEPS.perCell * count + STEPS.atLeast) return false;
  }
  return true;
}

function cornersOf(
  { dimension, points, cells }: Surface['mesh'],
  cell: number,
  into: Float64Array,
): Float64Array {
  for (let corner = 0; corner <= dimension; corner++) {
    const first = dimension * cells[(dimension + 1) * cell + corner];
    for (let axis = 0; axis < dimension; axis++) into[3 * corner + axis] = points[first + axis];
  }
  return into;
}

/** A flat simplex whose base lies just outside a side, and whose tip lies just inside. */
function probeOn(mesh: Surface['mesh'], side: number, into: Float64Array): Float64Array {
  const { dimension } = mesh;
  const tip = side % (dimension + 1);
  cornersOf(mesh, (side - tip) / (dimension + 1), into);
  for (let axis = 0; axis < dimension; axis++) {
    const apex = into[3 * tip + axis];
    let height = 0;
    for (let k = 0; k <= dimension; k++) height += (into[3 * k + axis] - apex) / dimension;
    for (let k = 0; k <= dimension; k++) {
      const toMiddle = apex - into[3 * k + axis] + height;
      into[3 * k + axis] += k === tip ? (1 - RIM) * height : RIM * toMiddle + ROUNDING * height;
    }
  }
  return into;
}

function enclose(dimension: number, corners: Float64Array, box: Float64Array): Float64Array {
  for (let axis = 0; axis < dimension; axis++) {
    box[axis] = box[axis + 3] = corners[axis];
    for (let k = 1; k <= dimension; k++) {
      box[axis] = Math.min(box[axis], corners[3 * k + axis]);
      box[axis + 3] = Math.max(box[axis + 3], corners[3 * k + axis]);
    }
  }
  return box;
}

function widthOf(boxes: Float64Array, index: number): number {
  return Math.max(...[0, 1, 2].map((k) => boxes[6 * index + k + 3] - boxes[6 * index + k]));
}

/** The middle of what one of `boxes` has in common with `box`. */
function commonMiddle(
  dimension: number,
  boxes: Float64Array,
  index: number,
  box: Float64Array,
): number[] {
  return Array.from({ length: dimension }, (_, k) => {
    const low = Math.max(boxes[6 * index + k], box[k]);
    const high = Math.min(boxes[6 * index + k + 3], box[k + 3]);
    // The probe's own thickness is no part of the place.
    const grain = 10 ** Math.floor(Math.log10(RIM * widthOf(box, 0)));
    return Math.round((low + high) / 2 / grain) * grain;
  });
}
