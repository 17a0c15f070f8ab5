// No claim of `optimize` may be contradicted by dense solves, and each is once a bound is left out.
import { openSurrogate } from '@ritz/online';
import { afterEach, expect, it, vi } from 'vitest';
import { Output } from '../../online/src/steady/output.ts';
import { range } from '../../training/test/systems.ts';
import { DesignProblem } from '../src/optimum/design-problem.ts';
import { certificates, feasibilityClaims, randomFits, subject } from './full-optimum.ts';

const subjects = range(4).map((k) => subject(k + 1));
const contradictions = (claims) => claims.filter(({ contradicted }) => contradicted);

function* ofAll(claims, count) {
  for (const each of subjects) yield* claims(each, count);
}

/** The objective's derivatives of one order, as the certificate is given them. */
const derivativesOfOrder = (order) =>
  function* (given, count) {
    const evaluator = openSurrogate(given.model);
    for (const { text, derivatives, size, point } of randomFits(given, count)) {
      const elsewhere = [point[0], -point[1]];
      const design = new DesignProblem(evaluator, { minimize: text }, size);
      const [slopes] = design.differentiate(elsewhere, 2);
      const key = order === 1 ? 'gradient' : 'hessian';
      const [full, reduced, bounds] = [
        derivatives(elsewhere)[key],
        slopes[key],
        slopes[`${key}Bound`],
      ].map((entries) => entries.flat());
      yield { text, contradicted: full.some((x, k) => !(Math.abs(x - reduced[k]) <= bounds[k])) };
    }
  };

afterEach(() => vi.restoreAllMocks());

it('finds no feasibility claim contradicted', () => {
  const claims = [...ofAll(feasibilityClaims, 12)];
  expect(contradictions(claims)).toEqual([]);
  const tight = claims.filter(
    ({ answer }) => answer.feasible && answer.constraints.some(({ active }) => active),
  );
  expect(tight.length).toBeGreaterThan(15);
});

it('finds no certificate contradicted', () => {
  const claims = [...ofAll(certificates, 15)];
  expect(contradictions(claims)).toEqual([]);
  expect(claims.filter(({ distance }) => distance > 1e-12).length).toBeGreaterThan(10);
});

it.each([1, 2])("bounds an expression's derivatives of order %d", (order) => {
  expect(contradictions([...ofAll(derivativesOfOrder(order), 8)])).toEqual([]);
});

it.each([
  ['values', [0, 1], feasibilityClaims],
  ['gradients', [1, 3], certificates],
  ['Hessians', [3, 6], derivativesOfOrder(2)],
])("is contradicted without the bounds of the outputs' %s", (_, [first, end], claims) => {
  const { evaluate } = Output.prototype;
  vi.spyOn(Output.prototype, 'evaluate').mockImplementation(function () {
    evaluate.call(this);
    // An allowance for round-off stays, so that only the reduced basis's error can be to blame.
    for (let d = first; d < end; d++) this.bound[d] = Math.min(this.bound[d], 1e-11);
    if (first === 0) [this.lower, this.upper] = [this.value[0] - 1e-11, this.value[0] + 1e-11];
    return this;
  });
  let found = false;
  for (const { contradicted } of ofAll(claims, 15)) if ((found = contradicted)) break;
  expect(found).toBe(true);
});
