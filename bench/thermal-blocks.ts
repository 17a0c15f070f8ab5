import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { boxCentre, ONE, parse, ZERO } from '@ritz/expression';
import { fromTriplets, rowIndices } from '@ritz/linalg';
import type { AffineSystem } from '@ritz/problem';
import { TRAINING_DEFAULTS } from '../packages/problem/src/document/training.ts';
import { samplingFor } from '../packages/training/src/sampling.ts';

const QUERIES = 200;

export interface BlockCase {
  /** Along each side of the unit square. */
  readonly blocks: number;
  readonly squares: number;
  readonly size: number;
}

/**
 * −div(k grad u) = 1 with u = 0 on the boundary, on P1 triangles that cut each square along both
 * diagonals. The tolerance is out of reach, so that the basis always has the given size.
 */
export function thermalBlocks({ blocks, squares, size }: BlockCase): AffineSystem {
  const unknowns = squares ** 2 + (squares - 1) ** 2;
  const corner = (i: number, j: number): number =>
    Math.min(i, j) === 0 || Math.max(i, j) === squares
      ? -1
      : squares ** 2 + (j - 1) * (squares - 1) + i - 1;
  const entries = Array.from({ length: blocks ** 2 }, (): number[][] => [[], [], []]);
  const load = new Float64Array(unknowns);
  for (let j = 0; j < squares; j++) {
    for (let i = 0; i < squares; i++) {
      const [across, up] = [i, j].map((k) => Math.floor((k * blocks) / squares));
      const put = (...entry: number[]): void =>
        entry.forEach((x, k) => entries[up * blocks + across][k].push(x));
      const centre = j * squares + i;
      put(centre, centre, 4);
      load[centre] = 1 / (3 * squares ** 2);
      for (const node of [corner(i, j), corner(i + 1, j), corner(i, j + 1), corner(i + 1, j + 1)]) {
        if (node < 0) continue;
        put(node, node, 1);
        put(node, centre, -1);
        put(centre, node, -1);
        load[node] += 1 / (6 * squares ** 2);
      }
    }
  }
  const names = entries.map((_, q) => `k${q + 1}`);
  const source = { label: 'source', coefficient: ONE, vector: load };
  return {
    name: 'thermal-blocks',
    parameters: names.map((name) => ({ name, min: 0.1, max: 1, scale: 'linear' })),
    unknowns,
    operator: entries.map(([rows, columns, values], q) => ({
      label: names[q],
      coefficient: parse(names[q], names),
      matrix: fromTriplets(unknowns, unknowns, rows, columns, values),
    })),
    load: [source],
    outputs: [{ name: 'mean', quadratic: [], linear: [source], constant: ZERO }],
    training: { ...TRAINING_DEFAULTS, maxSize: size, tolerance: 1e-12 },
  };
}

/** Writes problem.json with its files, and points.json for a peer. Gives the points to query. */
export function writeThermalBlocks(folder: string, blockCase: BlockCase): (readonly number[])[] {
  const system = thermalBlocks(blockCase);
  const { name, parameters, unknowns, training } = system;
  const write = (file: string, text: string): void => writeFileSync(join(folder, file), text);
  const operator = system.operator.map(({ label, matrix }, q) => {
    const { column, values } = matrix;
    const lines = Array.from(
      rowIndices(matrix),
      (i, k) => `${i + 1} ${column[k] + 1} ${values[k]}`,
    );
    const header = [
      '%%MatrixMarket matrix coordinate real general',
      `${unknowns} ${unknowns} ${lines.length}`,
    ];
    write(`a${q}.mtx`, header.concat(lines, '').join('\n'));
    return { coefficient: label, matrix: `a${q}.mtx` };
  });
  write('f.txt', system.load[0].vector.join('\n'));
  const load = [{ coefficient: 1, vector: 'f.txt' }];
  const outputs = { mean: { linear: load } };
  write(
    'problem.json',
    JSON.stringify({ version: 1, name, parameters, system: { operator, load }, outputs, training }),
  );
  const { samples, fresh } = samplingFor(system);
  const queries = fresh().slice(0, QUERIES);
  write('points.json', JSON.stringify({ centre: boxCentre(parameters), samples, queries }));
  return queries;
}
