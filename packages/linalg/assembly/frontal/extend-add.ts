// Children are added to a front in two steps, to the panel before its elimination and to the update
// matrix after it, so that the update matrix need not be cleared first.
import { COLUMN, Front, indexAt, rowOffset, stripCount, triangleOffset } from './front';

export function frontAssemblePanel(front: Front, side: usize): void {
  for (let next = front.child; next !== 0; next = changetype<Front>(next).sibling) {
    const child = changetype<Front>(next);
    const split = firstBorderColumn(child, front);
    addChild(child, side, child.pivots, split, side + front.panel, front.candidates, 0);
  }
}

export function frontAssembleUpdate(front: Front, side: usize): void {
  const origin = front.pivots & ~3;
  for (let next = front.child; next !== 0; next = changetype<Front>(next).sibling) {
    const child = changetype<Front>(next);
    const split = firstBorderColumn(child, front);
    addChild(child, side, split, child.size, side + front.update, front.size + 3, origin);
  }
}

/** The child's first column that lies beyond the parent's panel. */
function firstBorderColumn(child: Front, parent: Front): usize {
  let j = child.pivots;
  while (j < child.size && indexAt(child.places, j) < parent.candidates) j++;
  return j;
}

function addChild(
  child: Front,
  side: usize,
  from: usize,
  to: usize,
  target: usize,
  columns: usize,
  origin: usize,
): void {
  if (from === to) return;
  const skipped = child.pivots & ~3;
  const size = child.size - skipped;
  const places = child.places + (skipped << 2);
  const update = side + child.update;
  extendAdd(update, places, 0, size, from - skipped, to - skipped, target, columns, origin);
}

/**
 * Adds the rows `start` up to `end` of an update matrix to the panels of `ancestor` and of the fronts
 * above it in this memory. `steps` lists the matrix's rows, by numbers that exceed this memory's by
 * `shift`. `places` is workspace as long as that list. The first row begins a strip.
 */
export function spreadUpdate(
  ancestor: usize,
  side: usize,
  update: usize,
  steps: usize,
  shift: usize,
  start: usize,
  end: usize,
  places: usize,
): void {
  for (let to: usize = 0; ancestor !== 0 && to < end;) {
    const front = changetype<Front>(ancestor);
    const first = front.first + shift;
    ancestor = front.parent;
    while (to < end && indexAt(steps, to) < first) to++;
    const from = to;
    for (; to < end && indexAt(steps, to) < first + front.pivots; to++) {
      store<u32>(places + (to << 2), <u32>(indexAt(steps, to) - first));
    }
    if (from === to) continue;
    for (let i = max(start, to), place: usize = 0; i < stripCount(end) << 2; i++) {
      place = placeOf(front, indexAt(steps, min(i, end - 1)) - shift, place);
      store<u32>(places + (i << 2), <u32>place);
    }
    extendAdd(update, places, start, end, from, to, side + front.panel, front.pivots, 0);
  }
}

/** The index of one of a front's rows, which is known to be at least `low`. */
function placeOf(front: Front, row: usize, low: usize): usize {
  if (low + 1 < front.size && indexAt(front.rows, low + 1) === row) return low + 1;
  for (let high = front.size - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (indexAt(front.rows, middle) < row) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Adds an update matrix's rows `start` up to `size`, in the columns `from` up to `to`, to a triangle
 * cut off at `columns` columns, whose corner is the place `origin`.
 */
function extendAdd(
  update: usize,
  places: usize,
  start: usize,
  size: usize,
  from: usize,
  to: usize,
  target: usize,
  columns: usize,
  origin: usize,
): void {
  const base = target - origin * COLUMN;
  for (let strip = max(start, from) >> 2; strip < stripCount(size); strip++) {
    const top = strip << 2;
    const source = update + triangleOffset(strip);
    if (from < top) {
      // Rows that only pad the last strip hold zeros, and repeat the last true row's place.
      const row0 = base + rowOffset(indexAt(places, top) - origin, columns);
      const row1 = base + rowOffset(indexAt(places, top + 1) - origin, columns);
      const row2 = base + rowOffset(indexAt(places, top + 2) - origin, columns);
      const row3 = base + rowOffset(indexAt(places, top + 3) - origin, columns);
      const end = min(to, top);
      // The rows of a node's unknowns, and those of a separator, mostly stay side by side.
      const paired = row1 === row0 + 8 && row3 === row2 + 8;
      for (let j = from; paired && j < end; j++) {
        const place = indexAt(places, j) * COLUMN;
        addPair(row0 + place, v128.load(source + j * COLUMN));
        addPair(row2 + place, v128.load(source + j * COLUMN, 16));
      }
      for (let j = from; !paired && j < end; j++) {
        const place = indexAt(places, j) * COLUMN;
        const column = source + j * COLUMN;
        add(row0 + place, load<f64>(column));
        add(row1 + place, load<f64>(column, 8));
        add(row2 + place, load<f64>(column, 16));
        add(row3 + place, load<f64>(column, 24));
      }
    }
    if (to <= top) continue;
    const corner = max(from, top);
    for (let i = corner; i < min(top + 4, size); i++) {
      const row = base + rowOffset(indexAt(places, i) - origin, columns);
      for (let j = corner, end = min(to, i + 1); j < end; j++) {
        add(row + indexAt(places, j) * COLUMN, load<f64>(source + j * COLUMN + ((i & 3) << 3)));
      }
    }
  }
}

function addPair(address: usize, values: v128): void {
  v128.store(address, f64x2.add(v128.load(address), values));
}

function add(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}
