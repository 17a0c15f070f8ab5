import type * as Api from '@ritz/client';
import { FmuRequest, withoutSource } from '@ritz/model';
import { exportFmu, openModel } from '@ritz/operations';
import { checkShape } from '@ritz/schema';
import { methodsOf, openFile } from './parts.ts';

/**
 * A reduced model in memory. Each method takes the body of the API's route of that name and gives
 * its answer. What the route would refuse with 422, it refuses with an `InputError`.
 */
export interface Model {
  readonly summary: Api.ModelSummary;
  solve(query: Api.Query): Api.SolveAnswer;
  gradient(query: Api.GradientQuery): Api.GradientAnswer;
  errorBound(query: Api.Query): Api.ErrorBoundAnswer;
  sweep(query: Api.SweepQuery): Api.SweepAnswer;
  optimize(request: Api.OptimizeRequest): Api.OptimizeAnswer;
  pareto(request: Api.ParetoRequest): Api.ParetoAnswer;
  simulate(request: Api.SimulateRequest): Api.SimulateAnswer;
  stateSpace(request: Api.StateSpaceRequest): Api.StateSpace;
  uncertainty(request: Api.UncertaintyRequest): Api.UncertaintyAnswer;
  calibrate(request: Api.CalibrateRequest): Api.CalibrateAnswer;
  /** The bytes of an FMI 2.0 unit. */
  fmu(request?: Api.FmuRequest): Uint8Array;
  /** The bytes of a model file that answers alike, but holds no document, mesh or fields. */
  withoutSource(): Uint8Array;
  /** The first call reads the full-size basis from the file. */
  field(query: Api.FieldQuery): Promise<Api.FieldAnswer>;
}

/** Opens a model file, given by its path or its bytes. */
export async function loadModel(file: string | URL | Uint8Array): Promise<Model> {
  const opened = await openFile(file);
  // A copy, as the evaluator checks points against the ranges that it shares.
  const summary = structuredClone(opened.summary);
  const model = openModel(opened);
  const fmu = (request = {}): Uint8Array => exportFmu(model, checkShape(FmuRequest, request, ''));
  return {
    summary,
    fmu,
    withoutSource: () => withoutSource(opened).bytes,
    ...methodsOf(opened, model),
  } as Model;
}
