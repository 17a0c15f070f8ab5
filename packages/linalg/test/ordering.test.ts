import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { meshMatrix } from '../../../bench/meshes.ts';
import { seededRandom } from '../src/random.ts';
import { compress } from '../src/ordering/compression.ts';
import { minimumDegree } from '../src/ordering/minimum-degree.ts';
import { nestedDissection } from '../src/ordering/nested-dissection.ts';
import { identity } from '../src/ordering/permutation.ts';
import { SEPARATOR } from '../src/ordering/separator-refinement.ts';
import { findSeparator } from '../src/ordering/separator.ts';
import { analyze } from '../src/solver/index.ts';
import { rowIndices } from '../src/sparse/matrix.ts';
import { ordered, patternWhere, patterns } from './solver-cases.ts';

/** The factor's column counts, by joining the neighbours of each pivot in turn. */
function countsByElimination({ rowStart, column }, order) {
  const rows = Array.from(order, (_, i) => new Set(column.subarray(rowStart[i], rowStart[i + 1])));
  return order.map((pivot) => {
    const count = rows[pivot].size;
    rows[pivot].delete(pivot);
    for (const i of rows[pivot]) {
      rows[i].delete(pivot);
      for (const j of rows[pivot]) rows[i].add(j);
    }
    return count;
  });
}

/** Bilinear elements on a square of `side`² nodes. */
function squareGrid(side) {
  const cells = [];
  for (let node = 0; node < side * (side - 1); node++) {
    if (node % side < side - 1) cells.push(node, node + 1, node + side, node + side + 1);
  }
  return meshMatrix({ nodes: side ** 2, nodesPerCell: 4, cells });
}

describe.each([
  ['minimum degree', minimumDegree],
  ['nested dissection', nestedDissection],
])('%s', (_, method) => {
  it.each(Object.entries(patterns))('gives a permutation on a %s pattern', (_, makePattern) => {
    const sizes = fc.noBias(fc.integer({ min: 1, max: 900 }));
    const property = fc.property(sizes, fc.nat(), (size, seed) => {
      const pattern = makePattern(size, seededRandom(seed));
      expect(ordered(method, pattern).order.toSorted()).toEqual(identity(pattern.rows));
    });
    fc.assert(property, {
      seed: 3,
      numRuns: 5,
      examples: [
        [0, 1],
        [601, 1],
      ],
    });
  });

  it("stays under the fill of George's dissection of a square grid, 7.75 n log₂ √n − 15 n", () => {
    const side = 128;
    const bound = side ** 2 * (7.75 * Math.log2(side) - 15);
    expect(ordered(method, squareGrid(side)).factorEntries).toBeLessThan(bound);
  });
});

it.each(Object.entries(patterns))('counts the fill of a %s pattern exactly', (_, makePattern) => {
  for (const size of [1, 2, 13, 77]) {
    const pattern = makePattern(size, seededRandom(size));
    const { tree, factorEntries, flops } = analyze(pattern);
    const counts = countsByElimination(pattern, tree.order);
    expect(factorEntries).toBe(counts.reduce((sum, count) => sum + count, 0));
    expect(flops).toBe(counts.reduce((sum, count) => sum + count ** 2, 0));
  }
});

it.each([
  ['a path', () => patterns.path(1000)],
  ['an arrow', () => patterns.arrow(1000)],
  ['a binary tree', () => patternWhere(1000, (i, j) => j === (i - 1) >> 1)],
])('orders %s without fill', (_, makePattern) => {
  expect(analyze(makePattern()).factorEntries).toBe(1999);
});

it('makes one vertex of the unknowns at a node', () => {
  expect(compress(patterns.twins(400)).graph.weight).toEqual(new Int32Array(100).fill(4));
});

it('cuts a square grid into like parts along about one line', () => {
  const { graph } = compress(squareGrid(60));
  const part = findSeparator(graph);
  const sizeOf = (wanted) => part.filter((p) => p === wanted).length;
  expect(sizeOf(SEPARATOR)).toBeLessThanOrEqual(66);
  expect(Math.min(sizeOf(0), sizeOf(1))).toBeGreaterThan(1200);
  const from = rowIndices({ rows: part.length, rowStart: graph.start, column: graph.neighbour });
  expect(from.some((v, k) => part[v] === 0 && part[graph.neighbour[k]] === 1)).toBe(false);
});
