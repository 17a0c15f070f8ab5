// The protocol's calls about one model.
import type { Order } from '@ritz/model';
import type { Answers } from '@ritz/studies';
import type { Static, TSchema } from 'typebox';
import * as operations from './operations.ts';
import * as Schemas from './schemas.ts';

export interface Call<Request extends TSchema = TSchema, Reply extends TSchema = TSchema> {
  readonly summary: string;
  readonly schemas: readonly [Request, Reply];
  /** Of the derivatives that it needs, if it evaluates the model. */
  readonly order?: Order;
  answer(answers: Answers, request: Static<Request>): Static<Reply>;
}

function call<Request extends TSchema, Reply extends TSchema>(row: Call<Request, Reply>): Call {
  return row;
}

export const CALLS = {
  ModelInfo: call({
    summary: 'What a model supports',
    schemas: [Schemas.Named, Schemas.ModelInfo],
    answer: () => ({
      support: { Evaluate: true, Gradient: true, ApplyJacobian: true, ApplyHessian: true },
    }),
  }),
  InputSizes: call({
    summary: 'The number of parameters',
    schemas: [Schemas.Configured, Schemas.InputSizes],
    answer: ({ surrogate }) => ({ inputSizes: [surrogate.parameters.length] }),
  }),
  OutputSizes: call({
    summary: 'The number of outputs, and of their bounds',
    schemas: [Schemas.Configured, Schemas.OutputSizes],
    answer: (answers, body) => ({ outputSizes: operations.outputSizes(answers, body) }),
  }),
  Evaluate: call({
    summary: "The outputs' values, and their bounds",
    schemas: [Schemas.Evaluation, Schemas.Vectors],
    order: 0,
    answer: (answers, body) => ({ output: operations.evaluate(answers, body) }),
  }),
  Gradient: call({
    summary: 'The gradient of a weighted sum of the outputs',
    schemas: [Schemas.GradientRequest, Schemas.OneVector],
    order: 1,
    answer: (answers, body) => ({ output: operations.gradient(answers, body) }),
  }),
  ApplyJacobian: call({
    summary: "The outputs' derivatives in a direction",
    schemas: [Schemas.JacobianRequest, Schemas.OneVector],
    order: 1,
    answer: (answers, body) => ({ output: operations.applyJacobian(answers, body) }),
  }),
  ApplyHessian: call({
    summary: "A weighted sum's Hessian, times a vector",
    schemas: [Schemas.HessianRequest, Schemas.OneVector],
    order: 2,
    answer: (answers, body) => ({ output: operations.applyHessian(answers, body) }),
  }),
};

export type CallName = keyof typeof CALLS;
