import { Ints, ints, nones, ones } from './arrays';
import { Graph, subgraph } from './graph';
import { Localized, denseRowLength } from './localized';
import { mark, release } from './runtime';

/** A pattern's graph, made small for ordering. */
@unmanaged
export class Compressed {
  constructor(
    readonly graph: Graph,
    /** The first unknown of each vertex, and the next unknown of the same vertex or −1. */
    readonly kept: Ints,
    readonly nextTwin: Ints,
    readonly leftOut: Ints,
  ) {}
}

/**
 * Unknowns with equal rows, such as the components of a vector field, become one vertex. Nearly
 * dense rows, which would make ordering take quadratic time, and isolated ones, which would upset
 * the balance of its cuts, are left out and ordered last.
 */
export function compress(pattern: Localized): Compressed {
  const rows = pattern.rows;
  const rowStart = pattern.rowStart;
  const denseLength = denseRowLength(rows);
  const weight = ones(rows);
  const nextTwin = nones(rows);
  findTwins(pattern, weight, nextTwin);
  const kept = ints(rows);
  const leftOut = ints(rows);
  let vertices = 0;
  let others = 0;
  for (let i = 0; i < rows; i++) {
    const length = rowStart[i + 1] - rowStart[i];
    if (length === 1 || length > denseLength) leftOut[others++] = i;
    else if (weight[i] > 0) kept[vertices++] = i;
  }
  kept.length = vertices;
  leftOut.length = others;
  const graph = subgraph(new Graph(rowStart, pattern.column, weight), kept, nones(rows));
  return new Compressed(graph, kept, nextTwin, leftOut);
}

/** The order of all unknowns that follows from an order of the graph's vertices. */
export function expand(compressed: Compressed, order: Ints): Ints {
  const nextTwin = compressed.nextTwin;
  const expanded = ints(nextTwin.length);
  let count = 0;
  for (let k = 0; k < order.length; k++) {
    for (let i = compressed.kept[order[k]]; i >= 0; i = nextTwin[i]) expanded[count++] = i;
  }
  for (let k = 0; k < compressed.leftOut.length; k++) expanded[count++] = compressed.leftOut[k];
  return expanded;
}

/** Chains equal rows behind the first of them, whose weight is their number. The rest weigh 0. */
function findTwins(pattern: Localized, weight: Ints, nextTwin: Ints): void {
  const marked = mark();
  const rowStart = pattern.rowStart;
  const column = pattern.column;
  const hash = ints(pattern.rows);
  for (let i = 0; i < pattern.rows; i++) {
    let sum = 0;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) sum = 31 * sum + column[k];
    hash[i] = sum;
    // Equal rows hold each other's diagonal, so a twin is always a neighbour.
    for (let k = rowStart[i]; column[k] < i; k++) {
      const j = column[k];
      if (hash[j] !== sum || weight[j] === 0 || !haveEqualRows(rowStart, column, i, j)) continue;
      weight[j] += 1;
      weight[i] = 0;
      nextTwin[i] = nextTwin[j];
      nextTwin[j] = i;
      break;
    }
  }
  release(marked);
}

function haveEqualRows(rowStart: Ints, column: Ints, i: i32, j: i32): bool {
  const length = rowStart[i + 1] - rowStart[i];
  if (rowStart[j + 1] - rowStart[j] !== length) return false;
  for (let k = 0; k < length; k++) {
    if (column[rowStart[i] + k] !== column[rowStart[j] + k]) return false;
  }
  return true;
}
