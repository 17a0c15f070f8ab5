// Every query that a model answers. The routes, OpenAPI, the command line and the library are made
// from this table.
import * as Model from '@ritz/model';
import {
  calibrate,
  DEFAULT_COUNT,
  pareto,
  simulate,
  stateSpace,
  uncertainty,
  uncertaintyParts,
  uncertaintyWork,
  type Answers,
} from '@ritz/studies';
import type { Static, TSchema } from 'typebox';
import { pointCost, runCost, type Cost } from './cost.ts';

export interface RunContext {
  /** How long a search may take. */
  readonly seconds?: number;
  /** For an operation that `needsField`. */
  readonly field?: Model.FieldSection;
  /** Is told now and then what share of a long study is done. */
  readonly onProgress?: (share: number) => void;
}

/** A study in parts that need nothing of each other. Joined, they give exactly what `run` gives. */
export interface Parts<Request, Answer> {
  count(surrogate: Model.Surrogate, request: Request): number;
  run(answers: Answers, request: Request, k: number): Float64Array;
  join(answers: Answers, request: Request, results: Float64Array[], context: RunContext): Answer;
}

export interface Operation<Request extends TSchema = TSchema, Answer extends TSchema = TSchema> {
  /** The end of its route, and its command. */
  readonly path: string;
  readonly summary: string;
  readonly request: Request;
  readonly answer: Answer;
  readonly needsField?: boolean;
  /** Whether it may take so long that it is offered as a job too. */
  readonly isStudy?: boolean;
  cost(surrogate: Model.Surrogate, request: Static<Request>): Cost;
  run(answers: Answers, request: Static<Request>, context: RunContext): Static<Answer>;
  /** Lets several workers share it, when it runs as a job. */
  readonly parts?: Parts<Static<Request>, Static<Answer>>;
}

function operation<Request extends TSchema, Answer extends TSchema>(
  row: Operation<Request, Answer>,
): Operation<Request, Answer> {
  return row;
}

/** By the name of the library's method, the client's method and OpenAPI's operation. */
export const OPERATIONS = {
  solve: operation({
    path: 'solve',
    summary: 'Outputs with their bounds',
    request: Model.Query,
    answer: Model.SolveAnswer,
    cost: (surrogate, query) => pointCost(surrogate, query, 0),
    run: (answers, query) => answers.solve(query),
  }),
  gradient: operation({
    path: 'gradient',
    summary: 'Outputs and their derivatives, with bounds',
    request: Model.GradientQuery,
    answer: Model.GradientAnswer,
    cost(surrogate, query) {
      const cost = pointCost(surrogate, query, query.hessian ? 2 : 1);
      return query.run ? { work: Infinity, values: 3 * cost.values } : cost;
    },
    run: (answers, query) => answers.gradient(query),
  }),
  errorBound: operation({
    path: 'error-bound',
    summary: "The state's error bound and its ingredients",
    request: Model.Query,
    answer: Model.ErrorBoundAnswer,
    cost: (surrogate, query) => pointCost(surrogate, query, 0),
    run: (answers, query) => answers.errorBound(query),
  }),
  optimize: operation({
    path: 'optimize',
    summary: 'Minimise or maximise an expression',
    request: Model.OptimizeRequest,
    answer: Model.OptimizeAnswer,
    isStudy: true,
    cost: ({ outputs }) => ({ work: Infinity, values: outputs.length }),
    run: (answers, request, context) => answers.optimize(request, context),
  }),
  pareto: operation({
    path: 'pareto',
    summary: 'The best trade-offs between two objectives',
    request: Model.ParetoRequest,
    answer: Model.ParetoAnswer,
    isStudy: true,
    cost: ({ outputs }, { count = DEFAULT_COUNT }) => ({
      work: Infinity,
      values: count * outputs.length,
    }),
    run: pareto,
  }),
  field: operation({
    path: 'field',
    summary: 'The full-size solution, with a bound of its error',
    request: Model.FieldQuery,
    answer: Model.FieldAnswer,
    needsField: true,
    cost: (surrogate, query) => pointCost(surrogate, query, 0),
    run: (answers, query, { field }) => answers.field(query, field!),
  }),
  sweep: operation({
    path: 'sweep',
    summary: 'Outputs with their bounds at many points',
    request: Model.SweepQuery,
    answer: Model.SweepAnswer,
    cost(surrogate, query) {
      const { work, values } = pointCost(surrogate, query, 0);
      return { work: work * query.points.length, values: values * query.points.length };
    },
    run: (answers, query) => ({ model: answers.id, results: [...answers.sweep(query)] }),
  }),
  simulate: operation({
    path: 'simulate',
    summary: 'Outputs with their bounds at each step of a run in time',
    request: Model.SimulateRequest,
    answer: Model.SimulateAnswer,
    cost: runCost,
    run: simulate,
  }),
  stateSpace: operation({
    path: 'state-space',
    summary: 'The matrices of the reduced dynamics near a steady state',
    request: Model.StateSpaceRequest,
    answer: Model.StateSpace,
    cost: ({ size }) => ({ work: Infinity, values: size * size }),
    run: stateSpace,
  }),
  uncertainty: operation({
    path: 'uncertainty',
    summary: 'Statistics of the outputs, from distributions of the parameters',
    request: Model.UncertaintyRequest,
    answer: Model.UncertaintyAnswer,
    isStudy: true,
    cost: (surrogate, request) => ({
      work: uncertaintyWork(surrogate, request),
      values: 100 * pointCost(surrogate, request, 0).values,
    }),
    run: uncertainty,
    parts: uncertaintyParts,
  }),
  calibrate: operation({
    path: 'calibrate',
    summary: 'Fit parameters to readings',
    request: Model.CalibrateRequest,
    answer: Model.CalibrateAnswer,
    isStudy: true,
    cost: (_, { observations }) => ({ work: Infinity, values: observations.length }),
    run: calibrate,
  }),
};

export type OperationName = keyof typeof OPERATIONS;
export type AnswerOf<Name extends OperationName> = Static<(typeof OPERATIONS)[Name]['answer']>;

/** The rows, for code that treats them all alike. */
export function allOperations(): [OperationName, Operation][] {
  return Object.entries(OPERATIONS) as [OperationName, Operation][];
}
