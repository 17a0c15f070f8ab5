// Every term of every bound is needed: without it, the dense answer falls outside.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as expression from '@ritz/expression';
import * as linalg from '@ritz/linalg';
import { Evaluator } from '@ritz/online';
import ts from 'typescript';
import { expect, it, onTestFinished, vi } from 'vitest';
import { mutant } from '../../../test/support/mutant.ts';
import { Terms } from '../../online/src/coefficients.ts';
import { outputAt, solution, somePoints } from './oracle.ts';
import { dense, dice, identity, range, scaledBy, system, trained } from './systems.ts';

const STEADY = fileURLToPath(new URL('../../online/src/steady/', import.meta.url));
const source = readFileSync(`${STEADY}bounds.ts`, 'utf8');

/** Each term of each sum in the formulas of the bounds, and each quotient, with what replaces it. */
function mutations() {
  const { PlusToken, PlusEqualsToken, SlashToken } = ts.SyntaxKind;
  const operatorOf = (node) => ts.isBinaryExpression(node) && node.operatorToken.kind;
  const found = [];
  const visit = (node) => {
    // Round-off has two halves that cover for each other, so it goes whole.
    if (ts.isFunctionDeclaration(node) && /roundOff/i.test(node.name.text)) {
      return void found.push([node.name.text, node.body, '{ return 0; }']);
    }
    const operator = operatorOf(node);
    const terms = { [PlusToken]: [node.left, node.right], [PlusEqualsToken]: [node.right] };
    for (const term of terms[operator] ?? []) {
      const isTerm = operatorOf(term) !== PlusToken && !/underflow/i.test(term.getText());
      if (isTerm) found.push([term.getText(), term, '0']);
    }
    if (operator === SlashToken) found.push([`the divisor of ${node.getText()}`, node.right, '1']);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('bounds.ts', source, ts.ScriptTarget.Latest, true));
  return found;
}

/** The evaluator, compiled with one piece of the bounds replaced. */
async function evaluatorWith(node, piece) {
  const replacement = () => source.slice(0, node.getStart()) + piece + source.slice(node.getEnd());
  const change = { file: 'bounds.ts', text: source, replacement };
  return (await mutant(STEADY, "export * from './evaluator.ts';", change)).Evaluator;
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

/** Its state is exact in its own narrow box, so that a far target's error is the only one. */
const NEARSIGHTED = system({
  parameters: { a: [0, 1e-6] },
  operator: [[1, identity(2)]],
  load: [
    [1, [1, 0]],
    ['a', [0, 1]],
  ],
  outputs: { s: { quadratic: [[1, identity(2)]] } },
  training: { samples: 8, maxSize: 1 },
});

const cases = range(60).flatMap((seed) => {
  const plain = trained(tinySystem(seed));
  const subjects = seed < 15 ? [plain, withRemainder(plain), withFarTarget(plain)] : [plain];
  if (seed === 0) subjects.push(withFarTarget(trained(NEARSIGHTED)));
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
function isExceeded(Kind) {
  return cases.some(({ model, size, truths }) => {
    const evaluator = new Kind(model);
    evaluator.aim();
    return truths.some(({ point, s }) => {
      evaluator.state.moveTo(point, size, 2);
      const { value, bound } = evaluator.outputs[0].evaluate();
      return s.some((full, d) => Math.abs(full - value[d]) > bound[d]);
    });
  });
}

it('holds as it is', () => {
  expect(isExceeded(Evaluator)).toBe(false);
  expect(mutations().length).toBeGreaterThan(15);
});

it.each(mutations())('fails without %s', async (_, node, replacement) => {
  expect(isExceeded(await evaluatorWith(node, replacement))).toBe(true);
});

it('fails without the remainder of merged terms', () => {
  const spy = vi.spyOn(Terms.prototype, 'boundRemainder').mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  expect(isExceeded(Evaluator)).toBe(true);
});

it('fails without the correction by the adjoint', () => {
  class Uncorrected extends Evaluator {
    constructor(reduced) {
      super(reduced);
      this.outputs[0].form.pairings.pop();
    }
  }
  expect(isExceeded(Uncorrected)).toBe(true);
});
