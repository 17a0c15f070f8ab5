// Writes the matrices of examples/thermal-block: `npx tsx scripts/thermal-block.ts [FOLDER]`.
//
// −div(k grad u) = 1 on the unit square, u = 0 on its boundary, on biquadratic (Q2) elements. The
// mesh is the product of one line mesh with itself, so a block's stiffness matrix is
// M_y ⊗ K_x + K_y ⊗ M_x of the line's mass and stiffness matrices on the block's sides.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';

/** Relative cell widths from a side to the centre: u is singular at the corners and the centre. */
const GRADING = [1, 3, 5, 7, 9, 11, 12, 13, 14, 15, 16, 16, 16, 16, 16, 16, 16, 16, 8, 2];

// The quadratic element on a cell of width h, times 3h, 30/h and 6/h.
const STIFFNESS = [
  [7, -8, 1],
  [-8, 16, -8],
  [1, -8, 7],
];
const MASS = [
  [4, 2, -1],
  [2, 16, 2],
  [-1, 2, 4],
];
const LOAD = [1, 4, 1];

const gradingSum = GRADING.reduce((sum, width) => sum + width);
const widths = [...GRADING, ...GRADING.toReversed()].map((width) => width / (2 * gradingSum));
/** Along a line, without its two boundary nodes. */
const nodes = 2 * widths.length - 1;
const unknowns = nodes ** 2;

interface LineEntry {
  readonly row: number;
  readonly column: number;
  stiffness: number;
  mass: number;
}

/** A cell's nodes off the boundary, as their places in the cell and along the line. */
function innerNodes(cell: number): [local: number, node: number][] {
  return [0, 1, 2]
    .map((local): [number, number] => [local, 2 * cell + local - 1])
    .filter(([, node]) => node >= 0 && node < nodes);
}

/** The line's matrices over its first (0) or second (1) half. */
function assembleHalf(half: number): LineEntry[] {
  const entries = new Map<number, LineEntry>();
  for (let cell = half * GRADING.length; cell < (half + 1) * GRADING.length; cell++) {
    for (const [a, row] of innerNodes(cell)) {
      for (const [b, column] of innerNodes(cell)) {
        const entry = entries.get(row * nodes + column) ?? { row, column, stiffness: 0, mass: 0 };
        entry.stiffness += STIFFNESS[a][b] / (3 * widths[cell]);
        entry.mass += (MASS[a][b] * widths[cell]) / 30;
        entries.set(row * nodes + column, entry);
      }
    }
  }
  return [...entries.values()];
}

function blockStiffness(xHalf: number, yHalf: number): string[] {
  const alongX = assembleHalf(xHalf);
  const lines = assembleHalf(yHalf).flatMap((y) =>
    alongX.flatMap((x) => {
      const [row, column] = [y.row * nodes + x.row, y.column * nodes + x.column];
      const value = y.mass * x.stiffness + y.stiffness * x.mass;
      return row >= column ? [`${row + 1} ${column + 1} ${value}`] : [];
    }),
  );
  const size = `${unknowns} ${unknowns} ${lines.length}`;
  return ['%%MatrixMarket matrix coordinate real symmetric', size, ...lines];
}

/** The integral of each basis function. */
function unitLoad(): string[] {
  const line = new Array<number>(nodes).fill(0);
  widths.forEach((width, cell) => {
    for (const [a, node] of innerNodes(cell)) line[node] += (LOAD[a] * width) / 6;
  });
  const values = line.flatMap((y) => line.map((x) => String(y * x)));
  return ['%%MatrixMarket matrix array real general', `${unknowns} 1`, ...values];
}

const folder =
  process.argv[2] ?? fileURLToPath(new URL('../examples/thermal-block', import.meta.url));
const files = {
  a1: blockStiffness(0, 0),
  a2: blockStiffness(1, 0),
  a3: blockStiffness(0, 1),
  a4: blockStiffness(1, 1),
  f: unitLoad(),
};
for (const [name, lines] of Object.entries(files)) {
  writeFileSync(join(folder, `${name}.mtx.gz`), gzipSync(`${lines.join('\n')}\n`, { level: 9 }));
}
