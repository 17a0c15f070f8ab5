import { fromTriplets, type SparseMatrix } from '@ritz/linalg';
import type { NonlinearEquations } from '@ritz/problem';

export interface CellUnknowns {
  /** `width` for each cell. */
  readonly unknowns: Int32Array;
  readonly width: number;
  /** How many of a cell's each one has, and the place of its first. */
  readonly components: readonly { readonly nodes: number; readonly local: number }[];
}

export function cellUnknowns({ space, components: names }: NonlinearEquations): CellUnknowns {
  const own = space.components.slice(0, names.length);
  let width = 0;
  const components = own.map(({ perCell: nodes }) => ({ nodes, local: (width += nodes) - nodes }));
  const unknowns = new Int32Array((width * own[0].ofCells.length) / own[0].perCell);
  own.forEach(({ ofCells, offset }, c) => {
    const { nodes, local } = components[c];
    ofCells.forEach((node, k) => {
      unknowns[Math.floor(k / nodes) * width + local + (k % nodes)] = offset + node;
    });
  });
  return { unknowns, width, components };
}

/** The pattern that couples each cell's unknowns, and the places of each cell's block in it. */
export function patternOf(
  { unknowns, width }: CellUnknowns,
  size: number,
): { pattern: SparseMatrix; places: Int32Array } {
  const places = new Int32Array(unknowns.length * width);
  const rows = places.map((_, k) => unknowns[Math.floor(k / width)]);
  const columns = places.map((_, k) => unknowns[Math.floor(k / width ** 2) * width + (k % width)]);
  const pattern = fromTriplets(size, size, rows, columns, places);
  const { rowStart, column } = pattern;
  for (let k = 0; k < places.length; k++) {
    let low = rowStart[rows[k]];
    for (let high = rowStart[rows[k] + 1] - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (column[middle] < columns[k]) low = middle + 1;
      else high = middle;
    }
    places[k] = low;
  }
  return { pattern, places };
}

/** `addProduct` reads so many numbers past the end of B. */
export const OVERHANG = 2;

/** C += Aᵀ B, all by rows. A is depth × m and B depth × n. It sums 2 × 3 entries at a time. */
export function addProduct(
  c: Float64Array,
  cStart: number,
  a: Float64Array,
  aStart: number,
  m: number,
  b: Float64Array,
  n: number,
  depth: number,
): void {
  for (let i = 0; i < m; i += 2) {
    const next = i + 1 < m ? 1 : 0;
    for (let j = 0; j < n; j += 3) {
      let u0 = 0,
        u1 = 0,
        u2 = 0,
        v0 = 0,
        v1 = 0,
        v2 = 0;
      for (let q = 0, left = aStart + i, right = j; q < depth; q++, left += m, right += n) {
        const u = a[left],
          v = a[left + next];
        const b0 = b[right],
          b1 = b[right + 1],
          b2 = b[right + 2];
        u0 += u * b0;
        u1 += u * b1;
        u2 += u * b2;
        v0 += v * b0;
        v1 += v * b1;
        v2 += v * b2;
      }
      const top = cStart + i * n + j;
      const bottom = top + next * n;
      c[top] += u0;
      c[bottom] += next * v0;
      if (j + 1 === n) continue;
      c[top + 1] += u1;
      c[bottom + 1] += next * v1;
      if (j + 2 === n) continue;
      c[top + 2] += u2;
      c[bottom + 2] += next * v2;
    }
  }
}
