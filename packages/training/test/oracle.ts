// The full answer by dense algebra, which shares nothing with training.
import { boxCentre, differentiate, evaluate, fromUnit } from '@ritz/expression';
import { seededRandom } from '@ritz/linalg';
import {
  CholeskyDecomposition,
  EigenvalueDecomposition,
  LuDecomposition,
  Matrix,
  solve,
} from 'ml-matrix';
import { range } from './systems.ts';

export function toDense({ rows, columns, rowStart, column, values }) {
  const result = Matrix.zeros(rows, columns);
  for (let i = 0; i < rows; i++)
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) result.set(i, column[k], values[k]);
  return result;
}

const at = (theta, point, axes) =>
  evaluate(
    axes.reduce((e, i) => differentiate(e, i), theta),
    point,
  );

/** A sum of terms, differentiated along the listed parameters. */
export function matrixAt(terms, n, point, axes = []) {
  const sum = Matrix.zeros(n, n);
  for (const term of terms) sum.add(toDense(term.matrix).mul(at(term.coefficient, point, axes)));
  return sum;
}

export function vectorAt(terms, n, point, axes = []) {
  const sum = Matrix.zeros(n, 1);
  for (const { coefficient, vector } of terms)
    sum.add(Matrix.columnVector([...vector]).mul(at(coefficient, point, axes)));
  return sum;
}

/** Every way to deal the axes into `parts` lists, as the product rule does. */
const deals = (axes, parts) =>
  range(parts ** axes.length).map((code) =>
    range(parts).map((p) => axes.filter((_, k) => Math.floor(code / parts ** k) % parts === p)),
  );

/** The solution and its derivatives, as a function of the axes. */
export function solution({ operator, load, unknowns: n, prescribed }, point) {
  const fixed = [...(prescribed?.unknowns ?? [])];
  const a = (axes) => {
    const matrix = matrixAt(operator, n, point, axes);
    for (const i of fixed)
      matrix.setRow(
        i,
        range(n).map((j) => Number(i === j && !axes.length)),
      );
    return matrix;
  };
  const f = (axes) => {
    const vector = vectorAt(load, n, point, axes);
    for (const i of fixed) vector.set(i, 0, vectorAt(prescribed.values, n, point, axes).get(i, 0));
    return vector;
  };
  const own = a([]);
  const scale = Matrix.diag(own.diag().map((entry) => 1 / Math.sqrt(Math.abs(entry) || 1)));
  const lu = new LuDecomposition(scale.mmul(own).mmul(scale));
  const inverse = (b) => scale.mmul(lu.solve(scale.mmul(b)));
  const known = new Map();
  const u = (axes) => {
    if (known.has(axes.join())) return known.get(axes.join());
    const b = f(axes);
    for (const [left, right] of deals(axes, 2)) if (left.length) b.sub(a(left).mmul(u(right)));
    const x = inverse(b);
    known.set(axes.join(), x.add(inverse(b.sub(own.mmul(x)))));
    return x;
  };
  return u;
}

/** An output's derivative. `z` replaces a misfit's own target field. */
export function outputAt(system, output, point, u, axes, z) {
  const n = system.unknowns;
  z ??= output.target && solution(system, output.target)([]);
  const y = (list) => (z && !list.length ? Matrix.sub(u([]), z) : u(list));
  let sum = at(output.constant, point, axes);
  for (const [own, rest] of deals(axes, 2))
    sum += vectorAt(output.linear, n, point, own).dot(y(rest));
  for (const [own, left, right] of output.quadratic.length ? deals(axes, 3) : [])
    sum += y(left).dot(matrixAt(output.quadratic, n, point, own).mmul(y(right)));
  return sum;
}

export const symmetricPart = (a) => Matrix.add(a, a.transpose()).div(2);

/** The inner product among the unknowns that are not prescribed, and which those are. */
export function innerProduct({ innerProduct, operator, unknowns, parameters, prescribed }) {
  const free = range(unknowns).filter((i) => !prescribed?.unknowns.includes(i));
  const x = innerProduct
    ? toDense(innerProduct)
    : matrixAt(operator, unknowns, boxCentre(parameters));
  return { free, x: symmetricPart(x).selection(free, free) };
}

/** The eigenvalues of a symmetric matrix in the inner product x, ascending. */
export function eigenvalues(a, x) {
  const scale = Matrix.diag(x.diag().map((entry) => 1 / Math.sqrt(entry)));
  const [left, right] = [a, x].map((matrix) => symmetricPart(scale.mmul(matrix).mmul(scale)));
  const factor = new CholeskyDecomposition(right).lowerTriangularMatrix;
  const whitened = symmetricPart(solve(factor, solve(factor, left).transpose()));
  return new EigenvalueDecomposition(whitened).realEigenvalues.sort((p, q) => p - q);
}

export const named = ({ parameters }, point) =>
  Object.fromEntries(parameters.map(({ name }, i) => [name, point[i]]));

/** Two opposite corners, then random points. */
export function somePoints({ parameters }, count, seed = 7) {
  const random = seededRandom(seed);
  return range(count).map((k) =>
    parameters.map((side, i) => fromUnit(side, k < 2 ? (i + k) % 2 : random())),
  );
}

/** The norm of a stored field's part of an error of the whole solution. */
export function fieldError({ extraction, offset, gram, components = 1 }, e) {
  const part = Matrix.columnVector(e.slice(offset, offset + extraction.columns));
  const own = toDense(extraction).mmul(part).to1DArray();
  const byNode = Matrix.from1DArray(own.length / components, components, own);
  return Math.sqrt(byNode.dot(toDense(gram).mmul(byNode)));
}
