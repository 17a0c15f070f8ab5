// From a field as the API gives it to a number at each node, and the range that the colours span.
import { EDGES, nodesPerCell } from '@ritz/field';
import type { Cells, Surface } from './surface.ts';

const BINS = 1024;
/** The share of the area that may lie beyond each end of the range. */
const TAIL = 0.002;

export interface Range {
  readonly min: number;
  readonly max: number;
}

/** Each corner takes the mean of the cells round it, and each other node that of its edge's ends. */
export function cellsToNodes(
  mesh: Cells,
  nodes: number,
  values: ArrayLike<number>,
  components: number,
): Float64Array {
  const { cells, dimension } = mesh;
  const perCell = nodesPerCell(mesh);
  const means = new Float64Array(nodes * components);
  const counts = new Uint32Array(nodes);
  for (let k = 0; k < cells.length; k++) {
    if (k % perCell > dimension) continue;
    const [node, cell] = [cells[k], Math.floor(k / perCell)];
    counts[node]++;
    for (let i = 0, at = node * components; i < components; i++, at++) {
      means[at] += (values[cell * components + i] - means[at]) / counts[node];
    }
  }
  for (let k = 0; k < cells.length; k++) {
    const local = k % perCell;
    if (local <= dimension) continue;
    const edge = EDGES[local - dimension - 1];
    const [a, b] = [cells[k - local + edge[0]], cells[k - local + edge[1]]];
    for (let i = 0; i < components; i++) {
      means[cells[k] * components + i] =
        (means[a * components + i] + means[b * components + i]) / 2;
    }
  }
  return means;
}

export function magnitudes(vectors: Float64Array): Float64Array {
  const lengths = new Float64Array(vectors.length / 3);
  for (let k = 0; k < lengths.length; k++) {
    lengths[k] = Math.hypot(vectors[3 * k], vectors[3 * k + 1], vectors[3 * k + 2]);
  }
  return lengths;
}

export function extremes({ triangles }: Surface, values: ArrayLike<number>): Range {
  let [min, max] = [Infinity, -Infinity];
  for (let k = 0; k < triangles.length; k++) {
    min = Math.min(min, values[triangles[k]]);
    max = Math.max(max, values[triangles[k]]);
  }
  return { min, max };
}

/** The extremes, unless a spike such as a corner's singularity would take most of the colours. */
export function withoutSpikes(
  { min, max }: Range,
  { triangles }: Surface,
  areas: Float64Array,
  values: ArrayLike<number>,
): Range {
  const width = (max - min) / BINS;
  if (!(width > 0)) return { min, max };
  const histogram = new Float64Array(BINS);
  for (let k = 0; k < triangles.length; k++) {
    const bin = Math.min(BINS - 1, Math.floor((values[triangles[k]] - min) / width));
    histogram[bin] += areas[Math.floor(k / 3)];
  }
  const tail = TAIL * histogram.reduce((sum, area) => sum + area);
  const binsInTail = (): number => {
    let sum = 0;
    return histogram.findIndex((area) => (sum += area) > tail);
  };
  const low = binsInTail();
  histogram.reverse();
  const high = binsInTail();
  const bulk = BINS - low - high;
  // A field that is constant but for a small part, as a boundary control is, has only that to show.
  if (bulk <= 2) return { min, max };
  // The allowance grows with the bulk, so that the range never jumps as a slider moves.
  const cut = (bins: number): number => width * Math.max(0, bins - bulk / 5);
  return { min: min + cut(low), max: max - cut(high) };
}
