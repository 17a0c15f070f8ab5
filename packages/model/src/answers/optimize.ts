import {
  describePoint,
  differentiate,
  enclose,
  evaluate,
  fromUnit,
  parse,
  toUnit,
  variablesOf,
  type Expression,
  type Parameter,
} from '@ritz/expression';
import { InputError } from '@ritz/input';
import { seededRandom } from '@ritz/linalg';
import { projectedBfgs, type Sample } from '@ritz/optimize';
import type { Order } from '../online/derivatives.ts';
import type { Evaluator } from '../online/evaluator.ts';
import type { Bounded, OptimizeAnswer, OptimizeRequest } from '../schemas/index.ts';
import { byParameter, checkInRange, checkParameterNames } from './point.ts';

/** Minimises or maximises an expression of outputs and parameters within a box. */
export function optimize(
  evaluator: Evaluator,
  request: OptimizeRequest,
  size: number,
): Omit<OptimizeAnswer, 'model' | 'size' | 'guarantee'> {
  const { minimize, maximize, subjectTo = [], method = 'auto', starts = 1 } = request;
  const text = minimize ?? maximize;
  if (text === undefined || (minimize !== undefined && maximize !== undefined)) {
    throw new InputError(
      'give one of minimize and maximize: an expression of outputs and parameters',
    );
  }
  if (subjectTo.length > 0)
    throw new InputError(
      'subjectTo: constraints are not supported; limit parameters with ranges or fixed',
    );
  if (method !== 'auto' && method !== 'bfgs')
    throw new InputError(`method: ${method} is not supported; use bfgs or auto`);
  const sign = minimize === undefined ? -1 : 1;
  const box = searchBox(evaluator.state.system.parameters, request);
  const objective = new Objective(evaluator, text, size);
  const inBox = (unit: readonly number[]): number[] =>
    box.map((side, i) => fromUnit(side, unit[i]));
  let evaluations = 0;
  const sample = (unit: readonly number[]): Sample => {
    evaluations++;
    const point = inBox(unit);
    const { value, gradient } = objective.withGradient(point);
    const scaled = box.map(({ min, max, scale }, i) =>
      min === max
        ? 0
        : sign * gradient[i] * (scale === 'log' ? point[i] * Math.log(max / min) : max - min),
    );
    return {
      point: unit,
      value: scaled.every(Number.isFinite) ? sign * value : NaN,
      gradient: scaled,
    };
  };
  const random = seededRandom(1);
  const first = box.map((side) =>
    Object.hasOwn(request.start ?? {}, side.name)
      ? toUnit(side, checkInRange(side, request.start?.[side.name], 'start'))
      : 0.5,
  );
  const descents = Array.from({ length: starts }, (_, k) =>
    sample(k === 0 ? first : box.map(random)),
  )
    .filter(({ value }) => !Number.isNaN(value))
    .map((start) => projectedBfgs(sample, start));
  if (descents.length === 0) {
    throw new InputError(
      `"${text}" has no finite value and gradient at the start, ${describePoint(box, inBox(first))}; give another start`,
    );
  }
  const end = ({ path }: (typeof descents)[number]): Sample => path[path.length - 1];
  const best = descents.reduce((a, b) => (end(b).value < end(a).value ? b : a));
  const history = best.path.map(({ point, value }) => ({
    parameters: byParameter(box, (i) => fromUnit(box[i], point[i])),
    objective: sign * value,
    violation: 0,
  }));
  const design = {
    parameters: history[history.length - 1].parameters,
    objective: objective.bounded(inBox(end(best).point)),
    outputs: Object.fromEntries(
      evaluator.outputs.map((output) => {
        const { name, value, bound, lower, upper } = output.evaluate();
        return [name, { value: value[0], bound: bound[0], lower, upper }];
      }),
    ),
    constraints: [],
    feasible: true,
    certificate: null,
    certificateReason:
      'the distance to the full model’s optimum is not bounded; `objective.bound` holds at the returned point',
  };
  return {
    method: 'bfgs',
    status: best.converged ? 'converged' : 'iteration-limit',
    ...design,
    minima: best.converged ? [{ ...design, starts: 1 }] : [],
    iterations: history.length - 1,
    evaluations,
    history,
  };
}

function searchBox(
  parameters: readonly Parameter[],
  { ranges = {}, fixed = {}, start = {} }: OptimizeRequest,
): Parameter[] {
  for (const [field, named] of Object.entries({ ranges, fixed, start }))
    checkParameterNames(parameters, named, field);
  return parameters.map((parameter) => {
    const { name } = parameter;
    if (Object.hasOwn(fixed, name)) {
      const value = checkInRange(parameter, fixed[name], 'fixed');
      return { ...parameter, min: value, max: value };
    }
    const { min = parameter.min, max = parameter.max } = Object.hasOwn(ranges, name)
      ? ranges[name]
      : {};
    for (const limit of [min, max]) checkInRange(parameter, limit, 'ranges');
    if (min > max) throw new InputError(`ranges.${name}: min ${min} is above max ${max}`);
    return { ...parameter, min, max };
  });
}

/** An expression whose variables are the parameters and then the outputs. */
class Objective {
  private readonly expression: Expression;
  private readonly partials: { variable: number; partial: Expression }[];

  constructor(
    private readonly evaluator: Evaluator,
    text: string,
    private readonly size: number,
  ) {
    this.expression = parse(
      text,
      [...evaluator.state.system.parameters, ...evaluator.outputs].map(({ name }) => name),
    );
    this.partials = variablesOf(this.expression).map((variable) => ({
      variable,
      partial: differentiate(this.expression, variable),
    }));
  }

  withGradient(point: readonly number[]): { value: number; gradient: number[] } {
    const { outputs, state } = this.evaluator;
    const values = this.variablesAt(point, 1);
    const gradient = point.map(() => 0);
    for (const { variable, partial } of this.partials) {
      const slope = evaluate(partial, values);
      if (variable < point.length) gradient[variable] += slope;
      else
        point.forEach(
          (_, i) =>
            (gradient[i] +=
              slope * outputs[variable - point.length].value[state.derivatives.first(i)]),
        );
    }
    return { value: evaluate(this.expression, values), gradient };
  }

  bounded(point: readonly number[]): Bounded {
    const value = evaluate(this.expression, this.variablesAt(point, 0));
    const { lower, upper, defined } = enclose(this.expression, [
      ...point.map((x) => ({ lower: x, upper: x })),
      ...this.evaluator.outputs,
    ]);
    if (defined)
      return { value, bound: Math.max(upper - value, value - lower) * (1 + Number.EPSILON) };
    throw new InputError(
      'the objective is not defined throughout the outputs’ bounds at the optimum, so it has no bound; narrow the ranges',
    );
  }

  private variablesAt(point: readonly number[], order: Order): number[] {
    const { outputs, state } = this.evaluator;
    const values = [...point];
    state.moveTo(point, this.size, order);
    for (const { variable } of this.partials)
      values[variable] ??= outputs[variable - point.length].evaluate().value[0];
    return values;
  }
}
