// Children are added to a front in two steps, to the panel before its elimination and to the update
// matrix after it, so that the update matrix need not be cleared first.
import { COLUMN, Front, indexAt, rowOffset, stripCount, triangleOffset } from './front';

export function frontAssemblePanel(front: Front, side: usize): void {
  for (let next = front.child; next !== 0; next = changetype<Front>(next).sibling) {
    const child = changetype<Front>(next);
    const split = firstBorderColumn(child, front);
    extendAdd(child, side, child.pivots, split, side + front.panel, front.candidates, 0);
  }
}

export function frontAssembleUpdate(front: Front, side: usize): void {
  const origin = front.pivots & ~3;
  for (let next = front.child; next !== 0; next = changetype<Front>(next).sibling) {
    const child = changetype<Front>(next);
    const split = firstBorderColumn(child, front);
    extendAdd(child, side, split, child.size, side + front.update, front.size + 3, origin);
  }
}

/** The child's first column that lies beyond the parent's panel. */
function firstBorderColumn(child: Front, parent: Front): usize {
  let j = child.pivots;
  while (j < child.size && indexAt(child.places, j) < parent.candidates) j++;
  return j;
}

/**
 * Adds the child's columns `from` up to `to` to a triangle cut off at `columns` columns, whose
 * corner is the parent's row and column `origin`.
 */
function extendAdd(
  child: Front,
  side: usize,
  from: usize,
  to: usize,
  target: usize,
  columns: usize,
  origin: usize,
): void {
  if (from === to) return;
  const places = child.places;
  const size = child.size;
  const skipped = child.pivots >> 2;
  const base = target - origin * COLUMN;
  for (let strip = from >> 2; strip < stripCount(size); strip++) {
    const top = strip << 2;
    const source = side + child.update + triangleOffset(strip - skipped) - (skipped << 2) * COLUMN;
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
