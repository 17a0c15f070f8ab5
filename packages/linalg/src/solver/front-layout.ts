import type { Localized } from '../ordering/localized.ts';
import type { FrontTree } from './front-tree.ts';
import { paddedRows, panelIndex, panelLength } from './strips.ts';

/** The fronts' rows, and where their panels lie in a triangular factor, counted in doubles. */
export interface FrontLayout {
  /** Front f's rows, padded to whole strips, are at `rowStart[f]` up to `rowStart[f + 1]`. */
  readonly rowStart: Int32Array;
  /** Each row's elimination step, ascending. Padding has the number of unknowns. */
  readonly rows: Int32Array;
  /** Each border row's index in the parent front. Padding repeats the last. */
  readonly places: Int32Array;
  /** One more than there are fronts: the last is where the panels end. */
  readonly panelStart: Float64Array;
  /** For each entry of the permuted lower triangle: its index in the factor and among the values. */
  readonly destination: Float64Array;
  readonly source: Int32Array;
  /** The index among the values of its mirror image. */
  readonly mirrorSource: Int32Array;
}

/** The tree is that of the localized pattern. The values keep their old places. */
export function layOutFronts(local: Localized, tree: FrontTree): FrontLayout {
  const { pivotStart, size } = tree;
  const rowStart = new Int32Array(size.length + 1);
  const panelStart = new Float64Array(size.length + 1);
  for (let f = 0; f < size.length; f++) {
    rowStart[f + 1] = rowStart[f] + paddedRows(size[f]);
    panelStart[f + 1] = panelStart[f] + panelLength(pivotStart[f + 1] - pivotStart[f], size[f]);
  }
  return {
    rowStart,
    panelStart,
    ...listRows(local, tree, rowStart, panelStart),
  };
}

/** Row i lies in the fronts on the paths from its entries up to its own, so lists come out sorted. */
function listRows(
  { pattern, entry: stored, mirror }: Localized,
  { order, position, pivotStart, size, parent }: FrontTree,
  rowStart: Int32Array,
  panelStart: Float64Array,
): Pick<FrontLayout, 'rows' | 'places' | 'destination' | 'source' | 'mirrorSource'> {
  const count = size.length;
  const rows = new Int32Array(rowStart[count]).fill(order.length);
  const places = new Int32Array(rows.length);
  const destination = new Float64Array((mirror.length + order.length) / 2);
  const source = new Int32Array(destination.length);
  const mirrorSource = new Int32Array(destination.length);
  const frontOf = new Int32Array(order.length);
  for (let f = 0; f < count; f++) frontOf.fill(f, pivotStart[f], pivotStart[f + 1]);
  const listed = new Int32Array(count);
  const lastRow = new Int32Array(count).fill(-1);
  for (let i = 0, entry = 0; i < order.length; i++) {
    const own = frontOf[i];
    rows[rowStart[own] + listed[own]++] = lastRow[own] = i;
    for (let k = pattern.rowStart[order[i]]; k < pattern.rowStart[order[i] + 1]; k++) {
      const j = position[pattern.column[k]];
      if (j > i) continue;
      const front = frontOf[j];
      for (let f = front; lastRow[f] !== i; f = parent[f]) {
        const slot = rowStart[f] + listed[f]++;
        rows[slot] = lastRow[f] = i;
        places[slot] = listed[parent[f]] - (lastRow[parent[f]] === i ? 1 : 0);
      }
      const first = pivotStart[front];
      destination[entry] =
        panelStart[front] + panelIndex(listed[front] - 1, j - first, pivotStart[front + 1] - first);
      source[entry] = stored[k];
      mirrorSource[entry++] = mirror[k];
    }
  }
  for (let f = 0; f < count; f++) {
    for (let k = rowStart[f] + size[f]; k < rowStart[f + 1]; k++) places[k] = places[k - 1];
  }
  return { rows, places, destination, source, mirrorSource };
}
