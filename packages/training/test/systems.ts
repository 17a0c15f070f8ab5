// Small affine systems, written with dense arrays.
import { parse } from '@ritz/expression';
import { fromTriplets, seededRandom } from '@ritz/linalg';
import { answersOf } from '@ritz/operations';
import { train } from '@ritz/training';
import { TRAINING_DEFAULTS } from '../../problem/src/document/training.ts';

export const range = (n) => Array.from({ length: n }, (_, i) => i);
export const dense = (n, entry) => range(n).map((i) => range(n).map((j) => entry(i, j)));
export const scaledBy = (factor, rows) => rows.map((row) => row.map((entry) => factor * entry));
export const identity = (n) => dense(n, (i, j) => Number(i === j));

export function sparse(rows) {
  const entries = rows.flatMap((row, i) => row.flatMap((x, j) => (x === 0 ? [] : [[i, j, x]])));
  const [i, j, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return fromTriplets(rows.length, rows[0].length, i, j, values);
}

/** The stiffness of springs `first` up to `end`, of the n + 1 that join n unknowns and two walls. */
export function springs(n, first = 0, end = n + 1) {
  const has = (k) => Number(k >= first && k < end);
  return dense(n, (i, j) =>
    i === j ? has(i) + has(i + 1) : Math.abs(i - j) === 1 ? -has(Math.max(i, j)) : 0,
  );
}

/** Parameters are `name: [min, max, scale]`, and terms `[coefficient, array]`. */
export function system({ parameters, operator, load, outputs = {}, training, ...rest }) {
  const names = Object.keys(parameters);
  const formula = (text) => parse(String(text), names);
  const matrices = (terms = []) =>
    terms.map(([text, rows]) => ({ label: '', coefficient: formula(text), matrix: sparse(rows) }));
  const vectors = (terms = []) =>
    terms.map(([text, x]) => ({
      label: '',
      coefficient: formula(text),
      vector: Float64Array.from(x),
    }));
  const { innerProduct, prescribed, subdomains, pressure, control } = rest;
  return {
    name: 'test',
    parameters: Object.entries(parameters).map(([name, [min, max, scale = 'linear']]) => ({
      name,
      min,
      max,
      scale,
    })),
    unknowns: operator[0][1].length,
    operator: matrices(operator),
    load: vectors(load),
    outputs: Object.entries(outputs).map(([name, { quadratic, linear, constant = 0, target }]) => ({
      name,
      quadratic: matrices(quadratic),
      linear: vectors(linear),
      constant: formula(constant),
      target,
    })),
    training: { ...TRAINING_DEFAULTS, samples: 40, ...training },
    innerProduct: innerProduct && sparse(innerProduct),
    prescribed: prescribed && {
      unknowns: Int32Array.from(prescribed.unknowns),
      values: vectors(prescribed.values),
    },
    subdomains: subdomains && {
      tensors: subdomains.tensors.map((rows) => rows.map((row) => row.map(formula))),
      diffusion: sparse(subdomains.diffusion),
      others: matrices(subdomains.others),
    },
    pressure: pressure && Int32Array.from(pressure),
    control: control && { ...control, unknowns: Int32Array.from(control.unknowns) },
  };
}

export function trained(given) {
  const { model, field } = train(given);
  return { system: given, model, field, answers: answersOf('id', model) };
}

/** Random numbers, vectors and matrices. */
export function dice(seed) {
  const uniform = seededRandom(seed);
  const signed = () => 2 * uniform() - 1;
  const vector = (n) => range(n).map(signed);
  const semidefinite = (n, rank = n) => {
    const factor = range(n).map(() => vector(rank));
    return dense(n, (i, j) => factor[i].reduce((sum, x, k) => sum + x * factor[j][k], 0) / rank);
  };
  return {
    uniform,
    vector,
    semidefinite,
    matrix: (n) => dense(n, () => signed() / n),
    pick: (items) => items[Math.floor(uniform() * items.length)],
    /** A power of ten, up to this many decades either way. */
    scale: (decades) => 10 ** (decades * signed()),
  };
}

const POSITIVE = ['a', '1 / a', 'exp(b)', 'a * (2 + b)', 'sqrt(a + b^2)', '1 + b'];
const SIGNED = ['b', 'sin(3 * b)', 'cos(a)', 'tanh(a - 1)', 'b * cos(a * b)'];

/** A coercive system with a linear, a quadratic and a load-like output. */
export function randomSystem(seed, { n, unsymmetric, signChanging, badlyScaled, ownProduct }) {
  const { vector, semidefinite, matrix, pick, scale } = dice(seed);
  const units = range(n).map(() => (badlyScaled ? scale(5) : 1));
  const [stiffness, force] = [0, 1].map(() => (badlyScaled ? scale(9) : 1));
  const inUnits = (rows, by = 1) => dense(n, (i, j) => by * units[i] * rows[i][j] * units[j]);
  const load = (by = force) => vector(n).map((x, i) => by * x * units[i]);
  const any = () => pick([...POSITIVE, ...SIGNED]);
  const general = matrix(n);
  const skew = dense(n, (i, j) => 3 * (general[i][j] - general[j][i]));
  const indefinite = dense(n, (i, j) => 0.45 * (general[i][j] + general[j][i]));
  const operator = [
    [1, identity(n)],
    [pick(POSITIVE), semidefinite(n, 1 + (n >> 1))],
    [pick(POSITIVE), scaledBy(10, semidefinite(n, 2))],
    ...(unsymmetric ? [[pick(SIGNED), skew]] : []),
    ...(signChanging ? [[pick(SIGNED), unsymmetric ? scaledBy(0.9, general) : indefinite]] : []),
  ];
  const [f, g] = [load(), load()];
  const square = semidefinite(n);
  return system({
    parameters: { a: [0.2, 5, 'log'], b: [-1, 1] },
    operator: operator.map(([theta, rows]) => [theta, inUnits(rows, stiffness)]),
    load: [
      ['a', f],
      ['b', g],
    ],
    innerProduct: ownProduct && inUnits(dense(n, (i, j) => square[i][j] + Number(i === j))),
    outputs: {
      linear: { linear: [[any(), load(1)]], constant: any() },
      quadratic: {
        quadratic: [[any(), inUnits(matrix(n), stiffness / force)]],
        linear: [[any(), load(1)]],
      },
      work: {
        linear: [
          ['a * (b - 0.3)', f],
          ['b * (b - 0.3)', g],
        ],
      },
    },
  });
}
