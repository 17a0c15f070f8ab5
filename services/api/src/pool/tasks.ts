// The work that may be too long for the event loop. Inputs and results can cross between threads.
import { SweepQuery, type QueryOptions } from '@ritz/model';
import {
  answerSweep,
  OPERATIONS,
  toJson,
  type OpenModel,
  type Operation,
  type OperationName,
  type SweepFormat,
} from '@ritz/operations';
import { shapeChecker } from '@ritz/schema';
import { parseJson } from '../http/bodies.ts';
import { LIMITS } from '../limits.ts';
import { readSubmission } from '../submission.ts';
import { CALLS, type CallName } from '../umbridge/calls.ts';

export interface TaskContext {
  /** The task's time limit. */
  readonly seconds: number;
  /** There is one for the tasks that query it. */
  readonly model?: OpenModel;
}

export interface SweepRequest {
  readonly body: Uint8Array;
  readonly sent: SweepFormat;
  readonly wanted: SweepFormat;
  /** From the query string. */
  readonly options: QueryOptions;
}

const checkSweepQuery = shapeChecker(SweepQuery, 'body');
const encoder = new TextEncoder();

export const TASKS = {
  operation(
    { name, request }: { name: OperationName; request: unknown },
    { model, seconds }: TaskContext,
  ): Uint8Array {
    const { run } = OPERATIONS[name] as Operation;
    return encoder.encode(toJson(run(model!.answers, request, { seconds })));
  },

  sweep({ body, sent, wanted, options }: SweepRequest, context: TaskContext): Uint8Array {
    const input =
      sent === 'csv'
        ? { ...options, csv: body, label: 'body' }
        : { ...options, ...checkSweepQuery(parseJson(body, LIMITS.sweep) ?? {}) };
    return answerSweep(context.model!, input, wanted, context.seconds);
  },

  umbridge(
    { name, request }: { name: CallName; request: unknown },
    { model }: TaskContext,
  ): unknown {
    return CALLS[name].answer(model!.answers, request as never);
  },

  readSubmission,
};

export type TaskName = keyof typeof TASKS;
export type InputOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type ResultOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
