import { evaluate, variablesOf } from '@ritz/expression';
import { addScaled, gather, multiply, scatter } from '@ritz/linalg';
import { pointInStep, type Schedule } from '@ritz/model';
import type { AffineSystem, Output } from '@ritz/problem';
import { Factorizer } from '../full/factorizer.ts';
import { outputValue } from '../full/full-problem.ts';
import { assemble, solvingAt, type FullSolver } from '../full/operator.ts';
import { prepare } from '../prepare/prepare.ts';
import type { Point } from '../sampling.ts';

/** Backward Euler on the full problem. It factorises again only when the matrix changes. */
export function stepFully(
  given: AffineSystem,
  schedule: Schedule,
  visit: (k: number, outputs: Record<string, number>) => void,
): void {
  const { steps, from } = schedule;
  // The mass is the same in every step, so it can be assembled directly.
  const system = { ...given, time: (given.assembledAt?.(pointInStep(schedule, 0)) ?? given).time! };
  const { operator, load, lifting, kept, unknowns, symmetric, parameters, time } = prepare(system);
  const factorizer = new Factorizer([...operator, ...time!.mass].map(({ magnitude }) => magnitude));
  const used = [...new Set(operator.flatMap(({ coefficient }) => variablesOf(coefficient)))];
  let factored: { key: string; solver: FullSolver } | undefined;

  let direct: { key: string; load: typeof load; outputs: AffineSystem['outputs'] } | undefined;
  /** An interpolant is not the truth, so its data are assembled afresh wherever they have moved. */
  const dataAt = (point: Point): Omit<NonNullable<typeof direct>, 'key'> => {
    if (!given.interpolated) return { load, outputs: system.outputs };
    if (direct?.key === point.join()) return direct;
    const own = given.assembledAt!(point);
    direct = { key: point.join(), load: prepare(own).load, outputs: own.outputs };
    return direct;
  };

  const advance = (last: Float64Array, point: Point, rate: number): Float64Array => {
    const key = [rate, ...used.map((k) => point[k])].join();
    if (factored?.key !== key) {
      const sum = [...operator, ...time!.mass].map(
        ({ coefficient, matrix }, q) =>
          [evaluate(coefficient, point) * (q < operator.length ? 1 : rate), matrix] as const,
      );
      factored = { key, solver: factorizer.solver(sum, symmetric) };
    }
    const held = assemble(lifting, point, unknowns);
    const change = addScaled(last.slice(), -1, held);
    const source = assemble(dataAt(point).load, point, kept.length);
    for (const { coefficient, matrix } of system.time.mass) {
      addScaled(
        source,
        rate * evaluate(coefficient, point),
        gather(multiply(matrix, change), kept),
      );
    }
    return addScaled(
      scatter(new Float64Array(unknowns), kept, factored.solver.solve(source)),
      1,
      held,
    );
  };

  let state = assemble(system.time.initial, pointInStep(schedule, 0), unknowns);
  if (from)
    state = advance(
      state,
      pointInStep(schedule, 0).map((value, k) => from[k] ?? value),
      0,
    );
  steps.forEach((step, k) => {
    const point = pointInStep(schedule, k);
    const last = state;
    state = solvingAt(parameters, point, () => advance(state, point, 1 / step));
    const rateOf = ({ stored }: Output): number =>
      stored ? outputValue(stored[0], point, addScaled(state.slice(), -1, last)) / step : 0;
    visit(
      k,
      Object.fromEntries(
        dataAt(point).outputs.map((output) => [
          output.name,
          outputValue(output, point, state) - rateOf(output),
        ]),
      ),
    );
  });
}
