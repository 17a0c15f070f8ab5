// A small structure's stability data, with a dense test of any α that they give.
import { boxCentre, evaluate, ONE } from '@ritz/expression';
import { submatrix } from '@ritz/linalg';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { korn } from '../../src/stability/korn.ts';
import { setUp } from '../../src/steady/set-up.ts';
import { build } from '../physics/documents.ts';
import { SHAPES } from './shapes.ts';

const known = new Map();

/** One of the shapes, or any other document's keys. */
export function measured(name, keys = SHAPES[name]) {
  if (known.has(name)) return known.get(name);
  const system = build({ ...keys, training: { samples: 8 } });
  const { prepared, full, sampling } = setUp(system);
  const size = prepared.kept.length;
  const dense = (point, terms = prepared.operator) => {
    const sum = Matrix.zeros(size, size);
    for (const { coefficient, matrix } of terms) {
      const [theta, { rowStart, column, values }] = [evaluate(coefficient, point), matrix];
      for (let i = 0; i < size; i++)
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
          sum.data[i][column[k]] += theta * values[k];
    }
    return sum;
  };
  const x = dense(boxCentre(system.parameters));
  const holds = (point, alpha, norm = x) =>
    new CholeskyDecomposition(dense(point).sub(Matrix.mul(norm, alpha))).isPositiveDefinite();
  const data = korn(full, sampling.samples).data();
  const slopes = submatrix(system.stiffness.slopesAt(boxCentre(system.parameters)), prepared.kept);
  const stiffer = dense([], [{ coefficient: ONE, matrix: slopes }]).add(x);
  return known.set(name, { system, data, holds, stiffer }).get(name);
}
