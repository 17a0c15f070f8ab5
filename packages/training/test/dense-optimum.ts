import { Matrix, solve } from 'ml-matrix';
import * as oracle from './oracle.ts';
import { range } from './systems.ts';

/** The optimality system in the free unknowns, then the adjoint's, with its solution and inner product. */
export function denseOptimum(given, point, enclosed) {
  const { unknowns: n, control, prescribed, outputs } = given;
  const { free, x } = oracle.innerProduct(given);
  const rows = free.filter((i) => !control.unknowns.includes(i));
  const a = oracle.matrixAt(given.operator, n, point);
  const h = oracle
    .symmetricPart(oracle.matrixAt(outputs[0].quadratic, n, point))
    .mul(2 / control.scale);
  const slope = oracle.vectorAt(outputs[0].linear, n, point).div(control.scale);
  const lifting = oracle.vectorAt(prescribed.values, n, point);
  const whole = oracle.toDense(given.innerProduct);
  if (enclosed) {
    // This holds both pressures' constants, and changes nothing else.
    const one = Matrix.columnVector(range(n).map((i) => Number(given.pressure.includes(i))));
    const image = whole.mmul(one);
    a.add(image.mmul(image.transpose()).mul(100 / one.dot(image)));
  }
  const size = free.length + rows.length;
  const [k, gram] = [0, 1].map(() => Matrix.zeros(size, size));
  k.setSubMatrix(h.selection(free, free), 0, 0)
    .setSubMatrix(a.selection(rows, free), free.length, 0)
    .setSubMatrix(a.selection(rows, free).transpose(), 0, free.length);
  gram.setSubMatrix(x, 0, 0).setSubMatrix(whole.selection(rows, rows), free.length, free.length);
  const load = oracle.vectorAt(given.load, n, point).sub(a.mmul(lifting));
  const pull = slope.add(h.mmul(lifting));
  const right = [...free.map((i) => -pull.get(i, 0)), ...rows.map((i) => load.get(i, 0))];
  const solved = solve(k, Matrix.columnVector(right)).to1DArray();
  const places = [...free, ...rows.map((i) => n + i)];
  const u = [...lifting.to1DArray(), ...new Array(n).fill(0)];
  places.forEach((i, place) => (u[i] += solved[place]));
  const state = Matrix.columnVector(u.slice(0, n));
  const values = outputs.map((output) => oracle.outputAt(given, output, point, () => state, []));
  return { k, gram, places, u, values };
}
