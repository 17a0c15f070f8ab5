// Vibrating systems written with dense arrays, and their modes by ml-matrix.
import { differentiate, evaluate, parse } from '@ritz/expression';
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { dense, dice, identity, range, scaledBy, sparse, system } from '../systems.ts';

/** As `system`, with `mass` terms and the outputs f1 to f`count`. */
export function vibrating({ mass, count, outputs, ...keys }) {
  const names = Object.keys(keys.parameters);
  const frequencies = range(count).map((j) => ({ name: `f${j + 1}`, mode: j + 1 }));
  const zeros = Object.fromEntries(frequencies.map(({ name }) => [name, {}]));
  const terms = mass.map(([text, rows]) => ({
    label: 'mass',
    coefficient: parse(String(text), names),
    matrix: sparse(rows),
  }));
  return {
    ...system({ ...keys, outputs: { ...outputs, ...zeros } }),
    kind: 'modal',
    vibration: { mass: terms, frequencies },
  };
}

/** Σ coefficient · matrix, differentiated along some axes. */
export function sumAt(terms, point, ...axes) {
  const { rows } = terms[0].matrix;
  const sum = Matrix.zeros(rows, rows);
  for (const { coefficient, matrix } of terms) {
    const theta = evaluate(
      axes.reduce((own, axis) => differentiate(own, axis), coefficient),
      point,
    );
    for (let i = 0; i < rows; i++) {
      for (let k = matrix.rowStart[i]; k < matrix.rowStart[i + 1]; k++)
        sum.set(i, matrix.column[k], sum.get(i, matrix.column[k]) + theta * matrix.values[k]);
    }
  }
  return sum;
}

/** Each mode's frequency with its gradient and Hessian, by perturbation theory, and its shape with vᵀMv = 1. */
export function denseModes({ operator, vibration }, point) {
  const axes = range(point.length);
  const a = sumAt(operator, point);
  const scaling = Matrix.diag(a.diag().map((entry) => 1 / Math.sqrt(entry)));
  const symmetric = (x) => Matrix.add(x, x.transpose()).div(2);
  const within = (basis, x) => symmetric(basis.transpose().mmul(x).mmul(basis));
  const { lowerTriangularMatrix } = new CholeskyDecomposition(within(scaling, a));
  const whitening = scaling.mmul(inverse(lowerTriangularMatrix).transpose());
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    within(whitening, sumAt(vibration.mass, point)),
    { assumeSymmetric: true },
  );
  const vectors = whitening.mmul(eigenvectorMatrix);
  const inModes = (...along) =>
    [operator, vibration.mass].map((terms) => within(vectors, sumAt(terms, point, ...along)));
  const firsts = axes.map((i) => inModes(i));
  const seconds = axes.map((i) => axes.map((k) => inModes(i, k)));
  const descending = range(a.rows).reverse();
  return descending.slice(0, vibration.frequencies.length).map((j) => {
    const nu = realEigenvalues[j];
    const change = ([ofA, ofM], l) => ofM.get(l, j) - nu * ofA.get(l, j);
    const slope = firsts.map((own) => change(own, j));
    const curvature = (i, k) =>
      change(seconds[i][k], j) -
      slope[i] * firsts[k][0].get(j, j) -
      slope[k] * firsts[i][0].get(j, j) +
      descending
        .filter((l) => l !== j)
        .map((l) => (2 * change(firsts[i], l) * change(firsts[k], l)) / (nu - realEigenvalues[l]))
        .reduce((sum, part) => sum + part, 0);
    const value = 1 / (2 * Math.PI * Math.sqrt(nu));
    const bend = (i, k) => 0.75 * (slope[i] / nu) * (slope[k] / nu) - curvature(i, k) / (2 * nu);
    return {
      value,
      gradient: slope.map((own) => (-value * own) / (2 * nu)),
      hessian: axes.map((i) => axes.map((k) => value * bend(i, k))),
      shape: vectors.getColumn(j).map((entry) => entry / Math.sqrt(nu)),
    };
  });
}

const POSITIVE = ['a', '1 / a', 'exp(b)', 'a * (2 + b)', 'sqrt(a + b^2)', '1 + b'];

/** Its masses fall off, as a body's modes do. One mass term is singular, and may vanish. */
export function randomVibration(
  seed,
  { n, count, signChanging, badlyScaled, ownProduct, training },
) {
  const { semidefinite, matrix, pick, scale } = dice(seed);
  const units = range(n).map(() => (badlyScaled ? scale(5) : 1));
  const [stiffness, inertia] = [0, 1].map(() => (badlyScaled ? scale(30) : 1));
  const inUnits = (rows, by = 1) => dense(n, (i, j) => by * units[i] * rows[i][j] * units[j]);
  const fading = (rows) => dense(n, (i, j) => rows[i][j] / ((1 + i) * (1 + j)));
  const general = matrix(n);
  const indefinite = dense(n, (i, j) => 0.45 * (general[i][j] + general[j][i]));
  const square = semidefinite(n);
  return vibrating({
    parameters: { a: [0.2, 5, 'log'], b: [-1, 1] },
    operator: [
      [1, identity(n)],
      [pick(POSITIVE), semidefinite(n, 1 + (n >> 1))],
      [pick(POSITIVE), scaledBy(10, semidefinite(n, 2))],
      ...(signChanging ? [['sin(3 * b)', indefinite]] : []),
    ].map(([theta, rows]) => [theta, inUnits(rows, stiffness)]),
    mass: [
      [pick(['1', '2 + b']), fading(semidefinite(n, 2 * n))],
      [pick(POSITIVE), fading(semidefinite(n, 2))],
    ].map(([theta, rows]) => [theta, inUnits(rows, inertia)]),
    innerProduct: ownProduct && inUnits(dense(n, (i, j) => square[i][j] + Number(i === j))),
    count,
    training,
  });
}
