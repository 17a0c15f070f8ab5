import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { meshMatrix, triangleMesh } from '../../../bench/meshes.ts';
import { seededRandom } from '../src/random.ts';
import { Orderer } from '../src/ordering/orderer.ts';
import { GRAIN } from '../src/solver/grain.ts';
import { analyze } from '../src/solver/index.ts';
import { factorSymbolically } from '../src/solver/symbolic.ts';
import { rowIndices } from '../src/sparse/matrix.ts';
import { patternWhere, patterns } from './solver-cases.ts';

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

/** The arrays of a pattern's compressed graph. */
function graphOf({ heap, graph }) {
  const [start, neighbour, weight] = heap.fields(graph, 3).map((list) => heap.integers(list));
  return { start, neighbour, weight };
}

describe.each(['minimumDegree', 'nestedDissection'])('%s', (method) => {
  it.each(Object.entries(patterns))('gives a permutation on a %s pattern', (_, makePattern) => {
    const sizes = fc.noBias(fc.integer({ min: 1, max: 900 }));
    const property = fc.property(sizes, fc.nat(), (size, seed) => {
      const pattern = makePattern(size, seededRandom(seed));
      const orderer = new Orderer(pattern);
      const [order] = orderer.heap.fields(orderer[method]().pointer, 1);
      expect(orderer.heap.integers(order).toSorted()).toEqual(
        new Int32Array(pattern.rows).map((_, i) => i),
      );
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
});

it.each(['best', 'nestedDissection'])(
  "%s stays under the fill of George's dissection of a square grid, 7.75 n log₂ √n − 15 n",
  (method) => {
    const side = 128;
    const bound = side ** 2 * (7.75 * Math.log2(side) - 15);
    expect(new Orderer(squareGrid(side))[method]().factorEntries).toBeLessThan(bound);
  },
);

it('leaves no more fill by minimum degree than by dissection on an irregular 2D mesh', () => {
  const orderer = new Orderer(meshMatrix(triangleMesh(5000)));
  expect(orderer.minimumDegree().factorEntries).toBeLessThan(
    orderer.nestedDissection().factorEntries,
  );
});

it('lists only rows that a front reaches, also where it is cut into a chain', () => {
  const { tree, layout } = analyze(patterns.band(37), { ...GRAIN, pivots: 8 });
  tree.size.forEach((size, f) => {
    const rows = layout.rows.subarray(layout.rowStart[f], layout.rowStart[f] + size);
    expect(rows.every((row, k) => row < 37 && (k === 0 || row > rows[k - 1]))).toBe(true);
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

it('starts again with more memory where the first guess is too small', () => {
  const pattern = squareGrid(40);
  expect(() => new Orderer(pattern, 1)).toThrow('needs more than');
  expect(factorSymbolically(pattern, 512, 1)).toEqual(factorSymbolically(pattern, 512));
});

it('makes one vertex of the unknowns at a node', () => {
  expect(graphOf(new Orderer(patterns.twins(400))).weight).toEqual(new Int32Array(100).fill(4));
});

it('cuts a square grid into like parts along about one line', () => {
  const orderer = new Orderer(squareGrid(60));
  const { kernels, memory } = orderer.heap;
  const graph = graphOf(orderer);
  const pointer = kernels.findSeparator(orderer.graph);
  const part = new Uint8Array(memory.buffer, pointer, 3600);
  const sizeOf = (wanted) => part.filter((p) => p === wanted).length;
  expect(sizeOf(2)).toBeLessThanOrEqual(66);
  expect(Math.min(sizeOf(0), sizeOf(1))).toBeGreaterThan(1200);
  const from = rowIndices({ rows: part.length, rowStart: graph.start, column: graph.neighbour });
  expect(from.some((v, k) => part[v] === 0 && part[graph.neighbour[k]] === 1)).toBe(false);
});
