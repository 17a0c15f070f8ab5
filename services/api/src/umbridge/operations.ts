// A model as UM-Bridge sees it: parameters in order ↦ (outputs' values, their bounds).
import { InputError } from '@ritz/errors';
import { byParameter, type OutputDerivatives, type Query } from '@ritz/model';
import type { Answers } from '@ritz/studies';
import type { Static } from 'typebox';
import type * as Schemas from './schemas.ts';

type Vector = readonly number[] | number;
type Configured = Static<typeof Schemas.Configured>;
type Evaluation = Static<typeof Schemas.Evaluation>;

export function outputSizes(answers: Answers, request: Configured): number[] {
  const { length } = outputNames(answers, request);
  return configOf(request).bounds === false ? [length] : [length, length];
}

export function evaluate(answers: Answers, request: Evaluation): number[][] {
  const names = outputNames(answers, request);
  const outputs = whole(answers.solve(queryOf(answers, request)));
  const values = names.map((name) => outputs[name].value);
  return configOf(request).bounds === false
    ? [values]
    : [values, names.map((name) => outputs[name].bound)];
}

/** Jᵀ sens. */
export function gradient(
  answers: Answers,
  request: Static<typeof Schemas.GradientRequest>,
): number[] {
  const outputs = derivatives(answers, request);
  return parameterNames(answers).map((p) => dot(request.sens, outputs, (s) => s.gradient[p].value));
}

/** J vec. */
export function applyJacobian(
  answers: Answers,
  request: Static<typeof Schemas.JacobianRequest>,
): number[] {
  const parameters = parameterNames(answers);
  return derivatives(answers, request).map((s) =>
    dot(request.vec, parameters, (p) => s.gradient[p].value),
  );
}

/** (Σ_k sens_k H_k) vec, where H_k is the Hessian of output k. */
export function applyHessian(
  answers: Answers,
  request: Static<typeof Schemas.HessianRequest>,
): number[] {
  const parameters = parameterNames(answers);
  const outputs = derivatives(answers, request, true);
  return parameters.map((p) =>
    dot(request.sens, outputs, (s) => dot(request.vec, parameters, (q) => s.hessian![p][q].value)),
  );
}

function derivatives(
  answers: Answers,
  request: Evaluation & { sens?: Vector; vec?: Vector },
  hessian = false,
): OutputDerivatives[] {
  const names = outputNames(answers, request);
  const query = queryOf(answers, request);
  if (request.sens !== undefined) checkLength('sens', request.sens, names);
  if (request.vec !== undefined) checkLength('vec', request.vec, parameterNames(answers));
  const outputs = whole(answers.gradient({ ...query, hessian }));
  return names.map((name) => outputs[name]);
}

/** The protocol's vectors have no gaps. */
function whole<Outputs>(answer: {
  outputs: Outputs;
  unanswered?: Record<string, string>;
}): Outputs {
  const [first] = Object.entries(answer.unanswered ?? {});
  if (first === undefined) return answer.outputs;
  throw new InputError(`no answer for ${first.join(': ')}. Name the others in config.outputs`);
}

function queryOf(answers: Answers, request: Evaluation): Query {
  const { input } = request;
  if (input.length !== 1) {
    throw new InputError(`input: has ${input.length} vectors; give one, of all the parameters`);
  }
  checkLength('input[0]', input[0], parameterNames(answers));
  const parameters = byParameter(answers.surrogate.parameters, (i) => input[0][i]);
  answers.checkPoint(parameters, 'input');
  return { ...configOf(request), parameters };
}

export function configOf({ config }: Configured): Static<typeof Schemas.Config> {
  return config && !Array.isArray(config) ? config : {};
}

function parameterNames({ surrogate }: Answers): string[] {
  return surrogate.parameters.map(({ name }) => name);
}

function outputNames(answers: Answers, request: Configured): string[] {
  const { outputs } = configOf(request);
  const distinct = answers.checkOutputs(outputs, 'config.outputs');
  return outputs ?? distinct.map(({ name }) => name);
}

function checkLength(field: string, vector: Vector, names: readonly string[]): void {
  const { length } = [vector].flat();
  if (length === names.length) return;
  throw new InputError(
    `${field}: its length is ${length}, not ${names.length}; give a number for each of ${names.join(', ')}`,
  );
}

function dot<Item>(vector: Vector, items: readonly Item[], value: (item: Item) => number): number {
  const weights = [vector].flat();
  return items.reduce((sum, item, k) => sum + weights[k] * value(item), 0);
}
