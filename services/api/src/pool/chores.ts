// The work that may be too long for the event loop. Inputs and results can cross between threads.
import type { OptimizeRequest, QueryOptions } from '@ritz/model';
import { SweepQuery } from '@ritz/model';
import { shapeChecker } from '@ritz/schema';
import { parseJson } from '../http/bodies.ts';
import { toJson } from '../http/json.ts';
import { LIMITS } from '../limits.ts';
import { readSubmission } from '../submission.ts';
import { answerSweep, type QueriedModel, type SweepFormat } from '../sweep.ts';

export interface ChoreContext {
  /** The chore's time limit. */
  readonly seconds: number;
  /** There is one for the chores that query it. */
  readonly model?: QueriedModel;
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

export const CHORES = {
  optimize(request: OptimizeRequest, { model, seconds }: ChoreContext): Uint8Array {
    return encoder.encode(toJson(model!.answers.optimize(request, { seconds })));
  },

  sweep({ body, sent, wanted, options }: SweepRequest, context: ChoreContext): Uint8Array {
    const input =
      sent === 'csv'
        ? { ...options, csv: body, label: 'body' }
        : { ...options, ...checkSweepQuery(parseJson(body, LIMITS.sweep) ?? {}) };
    return answerSweep(context.model!, input, wanted, context.seconds);
  },

  readSubmission,
};

export type Chore = keyof typeof CHORES;
export type InputOf<Name extends Chore> = Parameters<(typeof CHORES)[Name]>[0];
export type ResultOf<Name extends Chore> = Awaited<ReturnType<(typeof CHORES)[Name]>>;
