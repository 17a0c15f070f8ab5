// Each part of the modes' bounds is needed: without it, a dense answer falls outside.
import { fileURLToPath } from 'node:url';
import { EigenvalueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { mutant } from '../../../../test/support/mutant.ts';
import * as bounds from '../../../online/src/modal/bounds.ts';
import { dense, dice, identity, range, scaledBy, trained } from '../systems.ts';
import { audit, withTruth } from './audit.ts';
import { vibrating } from './dense-modes.ts';

const FOLDER = fileURLToPath(new URL('../../../online/src/modal/', import.meta.url));
const ENTRY = ['bounds', 'modes', 'frequency', 'shape']
  .map((name) => `export * from './${name}.ts';`)
  .join('');

/** Four terms in |ν − θ|, of the shapes and the slopes, are not here: the others' slack covers each in every case found. */
const MUTATIONS = [
  ['pencil.ts', 'Math.max(this.massRatio, ratio)', 'Math.min(this.massRatio || 1, ratio)'],
  ['ritz-pairs.ts', 'residual / Math.sqrt(pencil.alpha)', 'residual'],
  ['ritz-pairs.ts', '- meant) + doubt', '- meant)'],
  ['ceiling.ts', '(massRatio / alpha)', 'massRatio'],
  ['ceiling.ts', '(1 + ratio * ratio)', '1'],
  ['ceiling.ts', 'Math.hypot(missed, this.tails[k])', 'missed'],
  ['ceiling.ts', 'missed, responses[k].residual', 'missed, 0'],
  ['ceiling.ts', 'pencil.mass().norm) / pencil.alpha', 'pencil.mass().norm)'],
  ['bounds.ts', 'value - ROUND_UP * massDefect', 'value'],
  ['bounds.ts', '/ (1 + operatorDefect)', ''],
  ['bounds.ts', 'Math.max(value, 0) + massDefect', 'value'],
  ['bounds.ts', '/ (1 - operatorDefect)', ''],
  ['bounds.ts', 'Math.max(ceiling, ...values)', 'Math.max(...values)'],
  ['bounds.ts', '(top - ceiling) / top', '1'],
  ['bounds.ts', 'k < rest.length', 'k < 1'],
  ['bounds.ts', 'lower / ROUND_UP - ceiling', 'lower'],
  ['bounds.ts', 'coupling * outside + defect', 'defect'],
  ['bounds.ts', 'coupling * outside + defect', 'coupling * outside'],
  ['bounds.ts', 'norm([outside, inside])', 'inside'],
  ['bounds.ts', 'cluster.length === 1 ? rest : 1', 'rest'],
  ['bounds.ts', 'versine + pairs[j].operatorDefect', '0'],
  ['shape.ts', '/ Math.sqrt(modes.pencil.alpha)', ''],
  ['slopes.ts', 'weight ** 2 * onCluster(cluster, form)', '0'],
  ['slopes.ts', 'rest * residual + shift * length', 'shift * length'],
  ['slopes.ts', 'rest ** 2 * this.normOf(form)', '0'],
  ['slopes.ts', 'error * (2 + pair.operatorDefect) * this.normOf(form)', '0'],
  ['slopes.ts', 'part.bound, direct.bound', 'part.bound, 0'],
  ['slopes.ts', '2 * ofA.left * (ofB.left / gap)', '0'],
  ['frequency.ts', 'most * error', '0'],
];

/** Few unknowns make bounds sharp. Each part changes at a rate of its own, so that each term leads somewhere. */
function tinySystem(seed) {
  const { semidefinite, scale, pick } = dice(seed);
  const n = pick([2, 3, 3, 5]);
  const varying = () =>
    `(${pick([1.02, 1.2, 3])} + cos(${pick([0.01, 1, 1, 8])} * a + ${scale(1)}))`;
  const spread = pick([0.05, 1, 6]);
  const isApart = pick([false, false, true]);
  const part = (rank) => {
    const rows = semidefinite(n, rank);
    return dense(n, (i, j) => (isApart && i !== j ? 0 : rows[i][j]));
  };
  return vibrating({
    parameters: { a: [-2, 2] },
    operator: [
      [pick([1, varying()]), identity(n)],
      [varying(), scaledBy(pick([1e-3, 1, 10]), part(1))],
    ],
    mass: [
      [pick([1, varying()]), dense(n, (i, j) => Number(i === j) / (1 + spread * i))],
      [varying(), scaledBy(pick([1e-3, 0.1, 1]), part(1))],
    ],
    count: pick([1, 1, Math.min(2, n - 1)]),
    training: { samples: 6, tolerance: 1e-8 },
  });
}

/** As if round-off had spoilt the projections of one sum, by as much as its allowances say. */
function blurred(subject, key, seed) {
  const { modes } = subject.model;
  const { projection, allowance, factor } = modes.equation[key];
  const { vector, pick } = dice(seed);
  const share = pick([0.003, 0.03]) * Math.max(...projection.values);
  const noise = vector(projection.values.length);
  const part = {
    factor,
    projection: {
      ...projection,
      values: projection.values.map((x, k) => x + 2 * share * noise[k]),
    },
    allowance: allowance.map((own) => own + share),
  };
  const equation = { ...modes.equation, [key]: part };
  return { ...subject, model: { ...subject.model, modes: { ...modes, equation } } };
}

/** Two pairs and one more direction, with A = I, leave the formulas no slack. */
function missesArrowhead(seed, { lowerValue, upperValue, directionOf, vectorError }) {
  const { scale } = dice(seed);
  const [value, defect] = [1 - 0.1 * scale(0.9), 1e-4 * scale(2)];
  const [first, second] = [1e-3 * scale(1), 0.05 * scale(0.7)];
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition([
    [1, defect, first],
    [defect, value, second],
    [first, second, 0],
  ]);
  const pairs = [
    { value: 1, residual: first, massDefect: defect, operatorDefect: 0 },
    { value, residual: second, massDefect: defect, operatorDefect: 0 },
  ];
  const interval = { lower: lowerValue(pairs, 0), upper: upperValue(pairs, 0, 0) };
  const direction = directionOf(pairs, 0, interval);
  const mode = eigenvectorMatrix.getColumn(2);
  const outside = (kept) => Math.hypot(...mode.filter((_, k) => !kept.includes(k)));
  return (
    realEigenvalues[2] > interval.upper ||
    outside(direction.cluster) > direction.rest ||
    outside([0]) > vectorError(pairs, 0, direction)
  );
}

const points = range(17).map((k) => [k / 4 - 2]);
const subjects = range(Number(process.env.RITZ_SEEDS ?? 60)).flatMap((seed) => {
  const plain = withTruth(trained(tinySystem(seed)), points);
  return [plain, ...['operator', 'coupling'].map((key) => blurred(plain, key, seed))];
});
const isExceeded = (code) =>
  range(200).some((seed) => missesArrowhead(seed, code ?? bounds)) ||
  subjects.some((subject) => Object.values(audit(subject, code)).some((ratio) => !(ratio <= 1)));

test('the bounds hold as they are', () => {
  expect(isExceeded()).toBe(false);
});

test.each(MUTATIONS)('%s needs %s, and not %s', async (file, text, replacement) => {
  expect(isExceeded(await mutant(FOLDER, ENTRY, { file, text, replacement }))).toBe(true);
});
