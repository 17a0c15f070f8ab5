import { OPERATIONS, type OperationName } from '@ritz/operations';
import { errors, json, ModelParams } from './responses.ts';

interface OperationSchema<Name extends OperationName> {
  readonly params: typeof ModelParams;
  readonly body: (typeof OPERATIONS)[Name]['request'];
}

/** The schema of an operation's route, in JSON. */
export function operationSchema<Name extends OperationName>(name: Name): OperationSchema<Name> {
  const { summary, request, answer } = OPERATIONS[name];
  const described = { operationId: name, summary, tags: ['queries'] };
  const response = { 200: json('The answer.', answer), ...errors };
  const schema = { ...described, params: ModelParams, body: request, response };
  return schema;
}
