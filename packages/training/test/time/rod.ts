// A rod of finite differences, as a user's matrices, and its own dense backward Euler.
import { inverse, Matrix } from 'ml-matrix';
import { build, trained } from '../physics/documents.ts';

const N = 24;
const range = (length) => Array.from({ length }, (_, i) => i);
const matrix = (entry) => new Matrix(range(N).map((i) => range(N).map((j) => entry(i, j))));
const link = (from, to) =>
  matrix((i, j) => {
    const within = (k) => Number(k >= from && k < to);
    return (
      N *
      (i === j ? within(i - 1) + within(i) : Math.abs(i - j) === 1 ? -within(Math.min(i, j)) : 0)
    );
  });

const MATRICES = {
  left: link(0, N / 2),
  right: link(N / 2, N - 1),
  ends: matrix((i, j) => Number(i === j && (i === 0 || i === N - 1))),
  drift: matrix((i, j) => (Math.abs(i - j) === 1 ? j - i : 0)),
  // A few nodes have no mass, which leaves it semidefinite.
  light: matrix((i, j) => Number(i === j && i > 2 && i < N / 2) / N),
  heavy: matrix((i, j) => (Math.min(i, j) < N / 2 ? 0 : ([4, 1][Math.abs(i - j)] ?? 0) / (6 * N))),
};
const VECTORS = {
  heater: range(N).map((i) => Number(i === 6)),
  ends: range(N).map((i) => Number(i === 0 || i === N - 1)),
  wave: range(N).map((i) => Math.sin(i / 3)),
  probe: range(N).map((i) => Number(i === 17)),
};
export const BOX = { k: [0.2, 5], fan: [0.5, 8], c: [0.5, 2], power: [-3, 3], air: [0, 2] };

export function marketText(a) {
  const lines = a
    .to2DArray()
    .flatMap((row, i) => row.flatMap((x, j) => (x ? `${i + 1} ${j + 1} ${x}` : [])));
  return [
    '%%MatrixMarket matrix coordinate real general',
    `${a.rows} ${a.columns} ${lines.length}`,
    ...lines,
  ].join('\n');
}

export const files = Object.fromEntries([
  ...Object.entries(MATRICES).map(([name, a]) => [`${name}.mtx`, Buffer.from(marketText(a))]),
  ...Object.entries(VECTORS).map(([name, v]) => [`${name}.txt`, Buffer.from(v.join('\n'))]),
]);

export function rodKeys(drift = 0) {
  const m = (coefficient, name) => ({ coefficient, matrix: `${name}.mtx` });
  const v = (coefficient, name) => ({ coefficient, vector: `${name}.txt` });
  return {
    box: BOX,
    system: {
      operator: [
        m(1, 'left'),
        m('k', 'right'),
        m('fan', 'ends'),
        ...(drift ? [m(drift, 'drift')] : []),
      ],
      mass: [m(1, 'light'), m('c', 'heavy')],
      load: [v('power', 'heater'), v('fan * air', 'ends')],
    },
    time: { step: 0.01, initial: [v('c', 'wave')] },
    outputs: {
      probe: { linear: [v(1, 'probe')] },
      loss: { linear: [v('fan', 'ends')], constant: '-2 * fan * air' },
      square: { quadratic: [m(1, 'heavy')] },
    },
    training: { tolerance: 1e-5, samples: 150 },
  };
}

const models = new Map();
export function rod(drift = 0) {
  if (!models.has(drift)) models.set(drift, trained(build(rodKeys(drift), { files })));
  return models.get(drift);
}

/** Each output's values through a run. */
export function stepDensely({ parameters, step, steps, from }, drift = 0) {
  const count = steps ?? [step, ...Object.values(parameters)].find(Array.isArray).length;
  const at = (own, k) => (Array.isArray(own) ? own[k] : own);
  const pointAt = (k) =>
    Object.fromEntries(Object.entries(parameters).map(([name, own]) => [name, at(own, k)]));
  const sum = (...terms) => terms.map(([c, a]) => Matrix.mul(a, c)).reduce((a, b) => a.add(b));
  const vector = (name) => Matrix.columnVector(VECTORS[name]);
  const { left, right, ends, light, heavy } = MATRICES;
  const operator = ({ k, fan }) => sum([1, left], [k, right], [fan, ends], [drift, MATRICES.drift]);
  const load = ({ power, fan, air }) => sum([power, vector('heater')], [fan * air, vector('ends')]);
  const mass = sum([1, light], [parameters.c, heavy]);
  const steady = from && { ...pointAt(0), ...from };
  let u = steady ? inverse(operator(steady)).mmul(load(steady)) : vector('wave').mul(parameters.c);
  const outputs = { probe: [], loss: [], square: [] };
  const inverses = {};
  for (let k = 0; k < count; k++) {
    const [point, rate] = [pointAt(k), 1 / at(step, k)];
    const key = [rate, point.k, point.fan].join();
    u = (inverses[key] ??= inverse(sum([1, operator(point)], [rate, mass]))).mmul(
      sum([1, load(point)], [rate, mass.mmul(u)]),
    );
    outputs.probe.push(u.dot(vector('probe')));
    outputs.loss.push(point.fan * (u.dot(vector('ends')) - 2 * point.air));
    outputs.square.push(u.dot(heavy.mmul(u)));
  }
  return outputs;
}
