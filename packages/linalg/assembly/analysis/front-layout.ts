import { Ints, List, ints, invert, list, nones, zeros } from './arrays';
import { FrontTree } from './front-tree';
import { Localized } from './localized';
import { paddedRows, panelIndex } from './strips';

/** src/solver/symbolic.ts describes the fields. */
@unmanaged
export class FrontLayout {
  constructor(
    readonly rowStart: Ints,
    readonly rows: Ints,
    readonly places: Ints,
    readonly panelStart: List<f64>,
    readonly destination: List<f64>,
    readonly source: Ints,
    readonly mirrorSource: Ints,
  ) {}
}

/** Afterwards the tree's order names the unknowns by their old numbers. */
export function layOutFronts(local: Localized, tree: FrontTree): FrontLayout {
  const size = tree.size;
  const count = size.length;
  const rowStart = zeros<i32>(count + 1);
  const panelStart = zeros<f64>(count + 1);
  for (let f = 0; f < count; f++) {
    const pivots = tree.pivotStart[f + 1] - tree.pivotStart[f];
    // A sum that is too large stays so, and its allocation fails.
    rowStart[f + 1] = min(rowStart[f] + paddedRows(size[f]), 1 << 30);
    panelStart[f + 1] = panelStart[f] + panelIndex(paddedRows(size[f]), 0, pivots);
  }
  const rows = ints(rowStart[count]);
  const places = zeros<i32>(rows.length);
  const entries = (local.column.length + local.rows) / 2;
  const layout = new FrontLayout(
    rowStart,
    rows,
    places,
    panelStart,
    list<f64>(entries),
    ints(entries),
    ints(entries),
  );
  listRows(local, tree, layout);
  for (let f = 0; f < count; f++) {
    for (let k = rowStart[f] + size[f]; k < rowStart[f + 1]; k++) {
      rows[k] = local.rows;
      places[k] = places[k - 1];
    }
  }
  for (let i = 0; i < local.rows; i++) tree.order[i] = local.unknown[tree.order[i]];
  return layout;
}

/** Row i lies in the fronts on the paths from its entries up to its own, so lists come out sorted. */
function listRows(local: Localized, tree: FrontTree, layout: FrontLayout): void {
  const order = tree.order;
  const pivotStart = tree.pivotStart;
  const parent = tree.parent;
  const rowStart = layout.rowStart;
  const rows = layout.rows;
  const position = invert(order);
  const frontOf = ints(order.length);
  for (let f = 0; f < parent.length; f++) {
    for (let j = pivotStart[f]; j < pivotStart[f + 1]; j++) frontOf[j] = f;
  }
  // The sizes are counted anew: the first links of a chain may not reach all its rows.
  const listed = tree.size;
  memory.fill(listed.address(0), 0, (<usize>listed.length) << 2);
  const lastRow = nones(parent.length);
  for (let i = 0, entry = 0; i < order.length; i++) {
    const own = frontOf[i];
    const pivot = rowStart[own] + listed.advance(own);
    rows[pivot] = i;
    lastRow[own] = i;
    for (let k = local.rowStart[order[i]], end = local.rowStart[order[i] + 1]; k < end; k++) {
      const j = position[local.column[k]];
      if (j > i) continue;
      const front = frontOf[j];
      for (let f = front; lastRow[f] !== i; f = parent[f]) {
        const slot = rowStart[f] + listed.advance(f);
        rows[slot] = i;
        lastRow[f] = i;
        layout.places[slot] = listed[parent[f]] - i32(lastRow[parent[f]] === i);
      }
      const first = pivotStart[front];
      const index = panelIndex(listed[front] - 1, j - first, pivotStart[front + 1] - first);
      layout.destination[entry] = layout.panelStart[front] + index;
      layout.source[entry] = local.entry[k];
      layout.mirrorSource[entry++] = local.mirror[k];
    }
  }
}
