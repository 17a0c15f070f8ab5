// One step of backward Euler from the initial state, as a steady problem with the step as its last parameter.
import {
  boxCentre,
  constant,
  negate,
  subtract,
  divide,
  evaluate,
  ONE,
  substitute,
  times,
  type Expression,
} from '@ritz/expression';
import { addScaled, dot, multiply } from '@ritz/linalg';
import type { AffineSystem, Output } from '@ritz/problem';
import { FullProblem } from '../full/full-problem.ts';
import { Comparison, halved, type Solver } from './comparison.ts';

/** A step this many times the slowest time constant ends near the steady state. */
const SETTLED = 10;

/** The comparisons that a model's mesh is judged by: in the steady state and, if it has time, in a step. */
export function comparisonsOf(system: AffineSystem): [Comparison] | [Comparison, Comparison] {
  if (!system.time) return [new Comparison(system)];
  const [fine, steps] = [halved(system), stepRange(system)];
  const stepped = new Comparison(inStep(system, steps), inStep(fine, steps));
  // An endless step gives the steady state, so one large factor serves both.
  const problem = stepped.problems.fine;
  const settled: Solver = {
    solve: (point) => problem.solve([...point, Infinity]),
    solveAdjoint: (point, slope) => problem.solveAdjoint([...point, Infinity], slope),
  };
  return [new Comparison(system, fine, settled), stepped];
}

function inStep(system: AffineSystem, [min, max]: readonly number[]): AffineSystem {
  const { parameters, operator, load, time } = system;
  const step: Expression = { kind: 'variable', index: parameters.length, name: '(step)' };
  const mass = time!.mass.map((term) => ({ ...term, coefficient: divide(term.coefficient, step) }));
  // An expression's variables are the parameters, and then the outputs.
  const expressions = system.expressions?.map((own) => ({
    ...own,
    expression: substitute(own.expression, (variable) =>
      variable.index < parameters.length ? undefined : { ...variable, index: variable.index + 1 },
    ),
  }));
  const stored = mass.flatMap(({ label, coefficient, matrix }) =>
    time!.initial.map((initial) => ({
      label,
      coefficient: times(coefficient, initial.coefficient),
      vector: multiply(matrix, initial.vector),
    })),
  );
  // A heat flow loses the rate at which some heat is stored.
  const withRate = (output: Output): Output => {
    const rates = (output.stored?.[0].linear ?? []).map((term) => ({
      ...term,
      coefficient: negate(divide(term.coefficient, step)),
    }));
    const atFirst = rates.flatMap(({ coefficient, vector }) =>
      time!.initial.map((initial) =>
        times(times(coefficient, initial.coefficient), constant(dot(vector, initial.vector))),
      ),
    );
    const rest = atFirst.reduce((sum, term) => subtract(sum, term), output.constant);
    return { ...output, linear: [...output.linear, ...rates], constant: rest };
  };
  return {
    ...system,
    parameters: [...parameters, { name: step.name, min, max, scale: 'log' }],
    operator: [...operator, ...mass],
    load: [...load, ...stored],
    outputs: system.outputs.map(withRate),
    expressions,
    time: undefined,
    subdomains: undefined,
  };
}

/** From the shortest step that the model is for, to one that settles. */
function stepRange(system: AffineSystem): number[] {
  const { parameters, unknowns, prescribed, time } = system;
  const centre = boxCentre(parameters);
  const withMass = (x: Float64Array): Float64Array =>
    time!.mass.reduce<Float64Array>(
      (sum, { coefficient, matrix }) =>
        addScaled(sum, evaluate(coefficient, centre), multiply(matrix, x)),
      new Float64Array(unknowns),
    );
  // The steady answer to an even heating is near the slowest mode.
  const heating = withMass(new Float64Array(unknowns).fill(1));
  const { state } = new FullProblem({
    ...system,
    load: [{ label: 'heating', coefficient: ONE, vector: heating }],
    prescribed: prescribed && { ...prescribed, values: [] },
    outputs: [],
  }).solve(centre);
  const slowest = dot(state, withMass(state)) / dot(state, heating);
  return [time!.step, SETTLED * Math.max(slowest || 0, time!.step)];
}
