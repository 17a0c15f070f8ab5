// The work that may be too long for the event loop. Inputs and results can cross between threads.
import { InputError } from '@ritz/errors';
import { CalibrateRequest, SimulateRequest, SweepQuery, type FmuRequest } from '@ritz/model';
import {
  answerSweep,
  checkCost,
  exportFmu,
  OPERATIONS,
  readCalibration,
  readSignals,
  runToCsv,
  toJson,
  type CalibrationOptions,
  type OpenModel,
  type Operation,
  type OperationName,
  type RunOptions,
} from '@ritz/operations';
import { shapeChecker } from '@ritz/schema';
import { parseJson } from '../http/bodies.ts';
import type { TableBody } from '../http/tables.ts';
import { LIMITS } from '../limits.ts';
import { readSubmission } from '../submission.ts';
import { CALLS, type CallName } from '../umbridge/calls.ts';

export interface TaskContext {
  /** The task's time limit. */
  readonly seconds: number;
  /** There is one for the tasks that query it. */
  readonly model?: OpenModel;
}

export interface SweepRequest extends TableBody {
  /** From the query string. */
  readonly options: Omit<SweepQuery, 'points'>;
}

export interface RunRequest extends TableBody {
  /** From the query string. */
  readonly options: RunOptions & Pick<SimulateRequest, 'outputs' | 'size' | 'frames'>;
}

export interface CalibrationRequest extends Omit<TableBody, 'wanted'> {
  /** From the query string. */
  readonly options: CalibrationOptions;
}

const checkCalibration = shapeChecker(CalibrateRequest, 'body');
const checkRun = shapeChecker(SimulateRequest, 'body');
const checkSweepQuery = shapeChecker(SweepQuery, 'body');
const encoder = new TextEncoder();

export function readRun({ body, sent, options }: RunRequest, model: OpenModel): SimulateRequest {
  if (sent === 'csv') return checkRun(readSignals(body, 'body', model.summary, options));
  const run = checkRun(parseJson(body, LIMITS.sweep) ?? {});
  return { ...options, ...run, parameters: { ...options.parameters, ...run.parameters } };
}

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

  simulate(input: RunRequest, { model, seconds }: TaskContext): Uint8Array {
    const { cost, run } = OPERATIONS.simulate;
    const request = readRun(input, model!);
    checkCost(cost(model!.answers.surrogate, request));
    const answer = run(model!.answers, request, { seconds });
    return encoder.encode(input.wanted === 'csv' ? runToCsv(answer) : toJson(answer));
  },

  calibrate({ body, sent, options }: CalibrationRequest, context: TaskContext): Uint8Array {
    if (sent === 'csv' && !options.unknown)
      throw new InputError('query string: name the parameters to fit, as in ?unknown=a,b');
    if (sent === 'json' && Object.keys(options).length > 0)
      throw new InputError(
        'query string: it goes with a CSV file; put the whole request in the JSON',
      );
    const request = checkCalibration(
      sent === 'csv'
        ? readCalibration(body, 'body', context.model!.summary, options)
        : (parseJson(body, LIMITS.sweep) ?? {}),
    );
    return TASKS.operation({ name: 'calibrate', request }, context);
  },

  fmu: (request: FmuRequest, { model }: TaskContext): Uint8Array => exportFmu(model!, request),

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
