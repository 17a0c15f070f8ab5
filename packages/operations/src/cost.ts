import { InputError } from '@ritz/errors';
import type { Order, QueryOptions, SimulateRequest, Surrogate } from '@ritz/model';
import { countSteps } from '@ritz/studies';
import { QUERY_LIMITS } from './limits.ts';

/** What a request will take, judged before it runs. */
export interface Cost {
  /** Arithmetic operations, roughly. It is infinite for a search, which only a clock can limit. */
  readonly work: number;
  /** In the answer, each with its bound. */
  readonly values: number;
}

/** Of the outputs at one point, with their derivatives up to an order. */
export function pointCost(surrogate: Surrogate, options: QueryOptions, order: Order): Cost {
  const { length } = surrogate.parameters;
  const outputs = Math.min(options.outputs?.length ?? Infinity, surrogate.outputs.length);
  const searches =
    (options.tolerance === undefined ? 0 : surrogate.size / 4) + (options.targets ? 1 : 0);
  return {
    work: surrogate.work * (surrogate.derivatives.count(order) + searches),
    values: outputs * (1 + (order > 0 ? length : 0) + (order > 1 ? length ** 2 : 0)),
  };
}

/** Refuses an answer that is too large to be sent. */
export function checkCost(cost: Cost): Cost {
  if (cost.values <= QUERY_LIMITS.values) return cost;
  throw new InputError(
    `the answer would have ${cost.values} values, over the limit of ${QUERY_LIMITS.values}; ` +
      'ask for fewer outputs at a time',
  );
}

/** Of a run that gives every step's outputs. */
export function runCost(surrogate: Surrogate, request: SimulateRequest): Cost {
  const steps = countSteps(request);
  const { work, values } = pointCost(surrogate, request, 0);
  return {
    work: work * (steps + 3),
    values: values * steps + surrogate.size * (request.frames ?? 0),
  };
}
