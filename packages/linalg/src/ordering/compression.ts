import type { SparsePattern } from '../sparse/matrix.ts';
import { type Graph, subgraph } from './graph.ts';

/** A pattern's graph, made small for ordering. */
export interface CompressedGraph {
  readonly graph: Graph;
  /** The order of all unknowns that follows from an order of the graph's vertices. */
  expand(order: Int32Array): Int32Array;
}

/**
 * Unknowns with equal rows, such as the components of a vector field, become one vertex. Nearly
 * dense rows, which would make ordering take quadratic time, and isolated ones, which would upset
 * the balance of its cuts, are left out and ordered last.
 */
export function compress(pattern: SparsePattern): CompressedGraph {
  const { rows, rowStart, column } = pattern;
  const denseLength = denseRowLength(rows);
  const { weight, nextTwin } = findTwins(pattern);
  const kept = new Int32Array(rows);
  const leftOut: number[] = [];
  let vertices = 0;
  for (let i = 0; i < rows; i++) {
    const length = rowStart[i + 1] - rowStart[i];
    if (length === 1 || length > denseLength) leftOut.push(i);
    else if (weight[i] > 0) kept[vertices++] = i;
  }
  const whole = { start: rowStart, neighbour: column, weight };
  return {
    graph: subgraph(whole, kept.subarray(0, vertices)),
    expand(order) {
      const expanded = new Int32Array(rows);
      let count = 0;
      for (let k = 0; k < order.length; k++) {
        for (let i = kept[order[k]]; i >= 0; i = nextTwin[i]) expanded[count++] = i;
      }
      expanded.set(leftOut, count);
      return expanded;
    },
  };
}

/** A longer row counts as nearly dense. */
export function denseRowLength(rows: number): number {
  return 16 + 10 * Math.sqrt(rows);
}

/** Chains equal rows behind the first of them, whose weight is their number. The rest weigh 0. */
function findTwins(pattern: SparsePattern): { weight: Int32Array; nextTwin: Int32Array } {
  const { rows, rowStart, column } = pattern;
  const weight = new Int32Array(rows).fill(1);
  const nextTwin = new Int32Array(rows).fill(-1);
  const hash = new Int32Array(rows);
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) sum = (Math.imul(sum, 31) + column[k]) | 0;
    hash[i] = sum;
    // Equal rows hold each other's diagonal, so a twin is always a neighbour.
    for (let k = rowStart[i]; column[k] < i; k++) {
      const j = column[k];
      if (hash[j] !== sum || weight[j] === 0 || !haveEqualRows(pattern, i, j)) continue;
      weight[j]++;
      weight[i] = 0;
      nextTwin[i] = nextTwin[j];
      nextTwin[j] = i;
      break;
    }
  }
  return { weight, nextTwin };
}

function haveEqualRows({ rowStart, column }: SparsePattern, i: number, j: number): boolean {
  const length = rowStart[i + 1] - rowStart[i];
  if (rowStart[j + 1] - rowStart[j] !== length) return false;
  for (let k = 0; k < length; k++) {
    if (column[rowStart[i] + k] !== column[rowStart[j] + k]) return false;
  }
  return true;
}
