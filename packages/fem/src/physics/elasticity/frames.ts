// At a node on a slanted plane of symmetry, the displacement along the plane's normal takes the place
// of one component as an unknown. It can then be prescribed as any other is.
import {
  fromTriplets,
  linearCombination,
  multiply,
  rowIndices,
  transpose,
  type SparseMatrix,
} from '@ritz/linalg';
import type { Domain } from '../../forms/domain.ts';
import { nodesOfSide } from '../patch-nodes.ts';
import type { Hold } from './holds.ts';

/** A normal with less than this outside the directions that are held already adds nothing. */
const DEPENDENT = 1e-4;
/** With less than this, it is held along with them. */
const ROUNDING = 1e-14;

export class Frames {
  /** The unknowns that are displacements along a slanted normal, each with its plane. */
  readonly normals = new Map<number, Hold>();
  /** Planes that some node can leave very slightly, since a direction near the normal is held there. */
  readonly nearlyHeld = new Set<Hold>();
  /** R, which gives the components from the unknowns. Undefined if they are the same. */
  readonly matrix?: SparseMatrix;

  constructor(domain: Domain, holds: readonly Hold[]) {
    const { size, components } = domain.space;
    const [{ count }] = components;
    const axes = [...Array(domain.shape.mesh.dimension).keys()];
    const atNodes = new Map<number, Set<Hold>>();
    for (const hold of holds.some(({ axis }) => axis === undefined) ? holds : []) {
      for (const node of hold.sides.flatMap((side) => nodesOfSide(domain, side)))
        atNodes.set(node, (atNodes.get(node) ?? new Set<Hold>()).add(hold));
    }
    const [rows, columns, values]: number[][] = [[], [], []];
    for (let node = 0; node < count && atNodes.size > 0; node++) {
      const frame = axes.map((i) => axes.map((j) => Number(i === j)));
      const own = [...(atNodes.get(node) ?? [])];
      const taken = new Set(own.map(({ axis }) => axis));
      for (const hold of own.filter(({ axis }) => axis === undefined)) {
        const slot = exchange(frame, hold.direction, taken);
        if (slot === 'near') this.nearlyHeld.add(hold);
        else if (slot !== 'held') this.normals.set(slot * count + node, hold);
      }
      for (const [i, row] of frame.entries()) {
        for (const j of axes.filter((j) => row[j] !== 0)) {
          rows.push(i * count + node);
          columns.push(j * count + node);
          values.push(row[j]);
        }
      }
    }
    if (this.normals.size === 0) return;
    // A temperature may follow the displacement.
    for (let k = axes.length * count; k < size; k++) {
      rows.push(k);
      columns.push(k);
      values.push(1);
    }
    this.matrix = fromTriplets(size, size, rows, columns, values);
  }

  /** Terms that were assembled in the components, in the unknowns. */
  vectors<T extends { readonly vector: Float64Array }>(terms: readonly T[]): T[] {
    const back = this.matrix && transpose(this.matrix);
    return terms.map((term) => (back ? { ...term, vector: multiply(back, term.vector) } : term));
  }

  matrices<T extends { readonly matrix: SparseMatrix }>(terms: readonly T[]): T[] {
    return terms.map((term) => ({ ...term, matrix: this.congruent(term.matrix) }));
  }

  /** Rᵀ M R for a symmetric M. The upper triangle is mirrored, so that the result is exactly symmetric. */
  congruent(m: SparseMatrix): SparseMatrix {
    const r = this.matrix;
    if (r === undefined) return m;
    const [rows, columns, values]: number[][] = [[], [], []];
    for (let i = 0; i < m.rows; i++) {
      for (let k = m.rowStart[i]; k < m.rowStart[i + 1]; k++) {
        const j = m.column[k];
        for (let a = r.rowStart[i]; a < r.rowStart[i + 1]; a++) {
          for (let b = r.rowStart[j]; b < r.rowStart[j + 1]; b++) {
            if (r.column[a] > r.column[b]) continue;
            rows.push(r.column[a]);
            columns.push(r.column[b]);
            values.push(r.values[a] * m.values[k] * r.values[b]);
          }
        }
      }
    }
    const upper = fromTriplets(m.rows, m.rows, rows, columns, values);
    const above = rowIndices(upper);
    const halved = upper.values.map((x, k) => (above[k] === upper.column[k] ? x / 2 : x));
    const half = { ...upper, values: halved };
    return linearCombination([
      [1, half],
      [1, transpose(half)],
    ]);
  }
}

/** Makes the displacement along `normal` one of the frame's unknowns that is not `taken`, and gives it, if there is need. */
function exchange(
  frame: number[][],
  normal: readonly number[],
  taken: Set<number | undefined>,
): number | 'held' | 'near' {
  const weights = normal.map((_, j) => normal.reduce((sum, n, i) => sum + n * frame[i][j], 0));
  const sizes = weights.map((weight, j) => (taken.has(j) ? 0 : Math.abs(weight)));
  const largest = Math.max(...sizes);
  if (largest < DEPENDENT) return largest < ROUNDING ? 'held' : 'near';
  // Rounding must not decide between axes that are alike.
  const slot = sizes.findIndex((size) => size >= 0.9 * largest);
  for (const row of frame) {
    const share = row[slot] / weights[slot];
    weights.forEach((weight, j) => (row[j] = j === slot ? share : row[j] - share * weight));
  }
  taken.add(slot);
  return slot;
}
