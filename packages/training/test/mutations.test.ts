// Every term of every bound is needed: without it, the dense answer falls outside.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';
import * as errors from '@ritz/errors';
import * as expression from '@ritz/expression';
import * as linalg from '@ritz/linalg';
import { Evaluator } from '@ritz/model';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { outputAt, solution, somePoints } from './oracle.ts';
import { dense, dice, identity, range, scaledBy, system, trained } from './systems.ts';

const ONLINE = fileURLToPath(new URL('../../model/src/online/', import.meta.url));

/** The evaluator, compiled with one piece of one file replaced. */
async function mutant(file, piece, replacement) {
  const source = await readFile(ONLINE + file, 'utf8');
  expect(source.split(piece), `${file} has ${piece} once`).toHaveLength(2);
  const contents = source.replace(piece, replacement);
  const setup = (bundler) =>
    bundler.onLoad({ filter: /./ }, ({ path }) =>
      path === ONLINE + file ? { contents, loader: 'ts' } : undefined,
    );
  const { outputFiles } = await build({
    entryPoints: [`${ONLINE}evaluator.ts`],
    bundle: true,
    packages: 'external',
    format: 'cjs',
    write: false,
    plugins: [{ name: 'mutate', setup }],
  });
  const workspaces = {
    '@ritz/expression': expression,
    '@ritz/errors': errors,
    '@ritz/linalg': linalg,
  };
  const module = { exports: {} };
  const require = (name) => workspaces[name] ?? createRequire(import.meta.url)(name);
  compileFunction(outputFiles[0].text, ['module', 'require'])(module, require);
  return module.exports.Evaluator;
}

/** Two unknowns make bounds sharp. Each part changes at a rate of its own, so that each term leads somewhere. */
function tinySystem(seed) {
  const { vector, semidefinite, matrix, scale, pick } = dice(seed);
  const varying = () => `cos(${pick([0.01, 0.01, 1, 30])} * a + ${scale(1)})`;
  const rarely = (factor) => pick([factor, factor, 1e-4]);
  const general = matrix(2);
  const skew = dense(2, (i, j) => general[i][j] - general[j][i]);
  return system({
    parameters: { a: [0, 1] },
    operator: [
      [1, identity(2)],
      [`1.1 + ${varying()}`, scaledBy(scale(1), semidefinite(2, 1))],
      [varying(), scaledBy(rarely(3), skew)],
    ],
    load: [0, 1].map(() => [varying(), vector(2)]),
    outputs: {
      s: {
        quadratic: [[varying(), scaledBy(rarely(1), pick([identity(2), semidefinite(2)]))]],
        linear: [0, 1].map(() => [varying(), vector(2).map((x) => rarely(1) * x)]),
      },
    },
    training: { samples: 8, tolerance: 1e-9 },
  });
}

/** The full operator gains a term that the model knows only as a remainder. */
function withRemainder({ system: given, model }) {
  const extra = {
    label: '',
    coefficient: expression.constant(0.02),
    matrix: given.operator[0].matrix,
  };
  const merged = {
    coefficients: ['0.02'],
    weights: linalg.packColumns([[0, 0, 0]]),
    norms: model.operator.norms.slice(0, 1),
  };
  return {
    system: { ...given, operator: [...given.operator, extra] },
    model: { ...model, operator: { ...model.operator, merged } },
  };
}

/** A misfit to a point that the basis was not made for. */
function withFarTarget({ system: given, model }) {
  return {
    system: { ...given, outputs: [{ ...given.outputs[0], target: [0.9] }] },
    model: { ...model, outputs: [{ ...model.outputs[0], target: Float64Array.of(0.9) }] },
  };
}

const cases = range(60).flatMap((seed) => {
  const plain = trained(tinySystem(seed));
  const subjects = seed < 15 ? [plain, withRemainder(plain), withFarTarget(plain)] : [plain];
  return subjects.flatMap(({ system: given, model }) => {
    const truths = somePoints(given, 12, seed).map((point) => {
      const u = solution(given, point);
      const s = [[], [0], [0, 0]].map((axes) => outputAt(given, given.outputs[0], point, u, axes));
      return { point, s };
    });
    // Also with the state's basis cut short, and the adjoint's left whole.
    const cut = { ...model, state: { ...model.state, steps: model.state.steps.slice(0, 1) } };
    return [
      [model, 1],
      [model, 2],
      [cut, 2],
    ].map(([own, size]) => ({ model: own, size, truths }));
  });
});

/** Whether the bound of the value, the slope or the curvature is ever exceeded. */
function isExceeded(Kind, d) {
  return cases.some(({ model, size, truths }) => {
    const evaluator = new Kind(model);
    evaluator.aim();
    return truths.some(({ point, s }) => {
      evaluator.state.moveTo(point, size, 2);
      const { value, bound } = evaluator.outputs[0].evaluate();
      return Math.abs(s[d] - value[d]) > bound[d];
    });
  });
}

it.each([0, 1, 2])('holds as it is, for derivative %i', (d) => {
  expect(isExceeded(Evaluator, d)).toBe(false);
});

it.each([
  ['‖r_p‖ Δu', 0, 'bounds.ts', 'adjointResidual[0] * du +', ''],
  ['½ γ(H) Δu²', 0, 'bounds.ts', '+ 0.5 * quadraticNorm[0] * du * du', ''],
  ['the division of Δu by α', 0, 'bounds.ts', 'return sum / alpha', 'return sum'],
  ['p_Nᵀ r_u', 0, 'functional.ts', 'test: this.adjoint,', 'test: { ...this.adjoint, size: 0 },'],
  ['merged terms’ remainder', 0, 'residual-floor.ts', 'terms.remainder[split[k]]', '0'],
  ['the target’s own error', 0, 'bounds.ts', 'return targetError *', 'return 0 *'],
  ['‖l‖ Δz', 0, 'bounds.ts', '(linearNorm +', '('],
  ['‖∂r_p‖ Δu', 1, 'bounds.ts', 'adjointResidual[d] * du +', ''],
  ['‖∂r_u‖ Δp', 1, 'bounds.ts', 'stateResidual[d] * dp +', ''],
  ['½ γ(∂H) Δu²', 1, 'bounds.ts', '0.5 * quadraticNorm[d] * du * du +', ''],
  ['γ(∂A) Δu Δp', 1, 'bounds.ts', 'operatorNorm[d] * du * dp', '0'],
  ['γ(H) Δu in Δp', 1, 'bounds.ts', '+ jets.quadraticNorm[0] * jets.stateError[0]', ''],
  ['γ(∂A) δ in δ', 2, 'bounds.ts', 'sum += operatorNorm', 'sum += 0 * operatorNorm'],
  ['the terms in r_p', 2, 'bounds.ts', 'productRule(split, adjointResidual, stateError)', '0'],
  ['the terms in H', 2, 'bounds.ts', '0.5 * quadraticNorm[split[k]]', '0'],
  ['the allowance for round-off', 2, 'functional.ts', '+ allowance[d]', ''],
])('fails without %s', async (_, d, file, piece, replacement) => {
  expect(isExceeded(await mutant(file, piece, replacement), d)).toBe(true);
});
