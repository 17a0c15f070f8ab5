import { InputError } from '@ritz/errors';
import {
  checkInRange,
  withDefaults,
  type BoundedOutput,
  type TargetFields,
  type UncertaintyRequest,
} from '@ritz/model';
import { Answers } from '../answers.ts';
import { OverRun } from '../time/over-run.ts';
import { truncate, type Truncated } from './distributions.ts';
import { Events } from './events.ts';
import { readLevels } from './quantiles.ts';

export const DEFAULT_SAMPLES = 10_000;
/** Of samples times outputs. A block holds its share of them at one time. */
const MOST_VALUES = 2e8;

/** A request, checked. */
export interface Plan {
  /** The model that is sampled, which may be a run of the one that was asked. */
  readonly answers: Answers;
  readonly size: number;
  readonly targets?: TargetFields;
  readonly samples: number;
  readonly seed: number;
  /** The values of the parameters that do not vary. */
  readonly point: readonly number[];
  readonly varied: readonly (Truncated & { readonly name: string; readonly place: number })[];
  readonly outputs: readonly BoundedOutput[];
  readonly levels: readonly number[];
  readonly events: Events;
  readonly sobol: boolean;
}

/** It also puts the request's targets in force. */
export function readPlan(model: Answers, request: UncertaintyRequest): Plan {
  const { run, samples = DEFAULT_SAMPLES, seed = 1, sobol = false } = request;
  const answers = run ? new Answers(model.id, new OverRun(model, run)) : model;
  const { surrogate } = answers;
  const { parameters } = surrogate;
  const given = withDefaults(parameters, request.parameters, 'parameters');
  const point = given.map((own, i) =>
    typeof own === 'number' ? checkInRange(parameters[i], own, 'parameters') : NaN,
  );
  const varied = given.flatMap((own, place) =>
    typeof own === 'number'
      ? []
      : { ...truncate(parameters[place], own), name: parameters[place].name, place },
  );
  if (varied.length === 0) {
    throw new InputError(
      'parameters: give at least one a distribution: normal, lognormal, uniform or triangular',
    );
  }
  const outputs = answers.checkOutputs(request.outputs);
  if (samples * outputs.length > MOST_VALUES) {
    throw new InputError(
      `samples: ${samples} with ${outputs.length} outputs each are over the limit of ${MOST_VALUES} values; name fewer outputs`,
    );
  }
  return {
    ...{ answers, samples, seed, point, varied, outputs, sobol },
    size: answers.checkSize(request.size),
    levels: readLevels(request.quantiles, samples),
    events: new Events(surrogate, request.events),
    targets: surrogate.readTargets(request.targets)(),
  };
}
