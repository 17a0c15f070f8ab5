// A misfit of the full model, with adjoint derivatives: what an optimizer costs without a basis.
import { differentiate, evaluate, type Expression } from '@ritz/expression';
import { addScaled, dot, multiply } from '@ritz/linalg';
import { tabulate, type Problem } from '@ritz/optimize';
import type { AffineSystem } from '@ritz/problem';
import type { PreparedMatrix } from '../packages/training/src/prepare/prepared-system.ts';
import { setUp } from '../packages/training/src/steady/set-up.ts';

/** On the unit box. The parameters must be on linear scales. */
export function fullMisfit(system: AffineSystem, name: string): Problem {
  const { full, prepared } = setUp(system);
  const { quadratic, linear, constant, target } = prepared.outputs.find((o) => o.name === name)!;
  const { parameters } = system;
  const zero = (): Float64Array => new Float64Array(full.size);

  /** The sums of terms at a point. `by` lists the parameters that differentiate their coefficients. */
  const sumsAt = (point: readonly number[]): Sums => {
    const weight = (coefficient: Expression, by: number[]): number =>
      evaluate(
        by.reduce((own, i) => differentiate(own, i), coefficient),
        [...point, ...target!],
      );
    const vector =
      (terms: typeof linear) =>
      (...by: number[]) =>
        terms.reduce((sum, t) => addScaled(sum, weight(t.coefficient, by), t.vector), zero());
    const product =
      (terms: readonly PreparedMatrix[]) =>
      (x: Float64Array, ...by: number[]) =>
        terms.reduce((sum, { coefficient, matrix }) => {
          const factor = weight(coefficient, by);
          return factor === 0 ? sum : addScaled(sum, factor, multiply(matrix, x));
        }, zero());
    return {
      A: product(full.operator.terms),
      H: product(quadratic),
      f: vector(full.load.terms),
      l: vector(linear),
      c: (...by) => constant.reduce((sum, t) => sum + weight(t.coefficient, by) * t.value, 0),
    };
  };
  const z = full.solveAt(target!, (solver) => solver.solve(sumsAt(target!).f()));

  return (unit, order) => {
    const widths = parameters.map(({ min, max }) => max - min);
    const point = parameters.map(({ min }, i) => min + widths[i] * unit[i]);
    const { A, H, f, l, c } = sumsAt(point);
    return full.solveAt(point, (solver) => {
      const u = solver.solve(f());
      const w = addScaled(u.slice(), -1, z);
      const cost = (...by: number[]): number =>
        dot(w, addScaled(l(...by), 0.5, H(w, ...by))) + c(...by);
      const slope = (...by: number[]): Float64Array => addScaled(l(...by), 1, H(w, ...by));
      const residual = (...by: number[]): Float64Array => addScaled(f(...by), -1, A(u, ...by));
      const axes = order === 0 ? [] : [...parameters.keys()];
      const p = order === 0 ? u : solver.solveTransposed(slope());
      const sources = axes.map((i) => residual(i));
      const moves = order === 2 ? sources.map((source) => solver.solve(source)) : [];
      const cross = (i: number, j: number): number =>
        dot(slope(i), moves[j]) - dot(p, A(moves[j], i));
      const lower = moves.map((_, i) =>
        axes.slice(0, i + 1).map((j) => {
          const direct = cost(i, j) + dot(p, residual(i, j)) + dot(moves[i], H(moves[j]));
          return widths[i] * widths[j] * (direct + cross(i, j) + cross(j, i));
        }),
      );
      const objective = {
        value: cost(),
        gradient: axes.map((i) => widths[i] * (cost(i) + dot(p, sources[i]))),
        resolution: axes.map(() => 0),
        hessian: tabulate(moves.length, (i, j) => lower[Math.max(i, j)][Math.min(i, j)]),
      };
      return { point: unit, objective, constraints: [] };
    });
  };
}

/** A u = f, and the misfit is ½ wᵀH w + lᵀw + c with w = u − z. */
interface Sums {
  A(x: Float64Array, ...by: number[]): Float64Array;
  H(x: Float64Array, ...by: number[]): Float64Array;
  f(...by: number[]): Float64Array;
  l(...by: number[]): Float64Array;
  c(...by: number[]): number;
}
