import type { SweepFormat, SweepInput } from '@ritz/api/sweep';
import type * as Model from '@ritz/model';
import type { Report } from '../progress.ts';

/** The routes that answer a JSON request at once, by the last part of their path. */
export interface Replies {
  solve: Model.SolveAnswer;
  gradient: Model.GradientAnswer;
  'error-bound': Model.ErrorBoundAnswer;
  field: Model.FieldAnswer;
  optimize: Model.OptimizeAnswer;
}

/** The method for each, of the library and of the client alike. */
export const METHODS = {
  solve: 'solve',
  gradient: 'gradient',
  'error-bound': 'errorBound',
  field: 'field',
  optimize: 'optimize',
} as const;

/** A model in a file or on a server. Both check a request and answer it alike. */
export interface Target {
  summary(): Promise<Model.ModelSummary>;
  ask<Route extends keyof Replies>(route: Route, request: object): Promise<Replies[Route]>;
  sweep(input: SweepInput, format: SweepFormat): Promise<string>;
  verify(request: Model.VerificationRequest, report: Report): Promise<Model.VerificationReport>;
}

export async function openTarget(model: string, server: string | undefined): Promise<Target> {
  return server === undefined
    ? (await import('./file.ts')).openFileTarget(model)
    : (await import('./server.ts')).openServerTarget(server, model);
}
