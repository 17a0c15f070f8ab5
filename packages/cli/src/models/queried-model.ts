import type { AnswerOf, OperationName, SweepFormat, SweepInput } from '@ritz/operations';
import type * as Model from '@ritz/model';
import type { Report } from '../progress.ts';

/** A model in a file or on a server. Both check a request and answer it alike. */
export interface QueriedModel {
  summary(): Promise<Model.ModelSummary>;
  ask<Name extends OperationName>(name: Name, request: object): Promise<AnswerOf<Name>>;
  sweep(input: SweepInput, format: SweepFormat): Promise<string>;
  file(source: boolean): Promise<Uint8Array>;
  fmu(request: Model.FmuRequest): Promise<Uint8Array>;
  verify(
    request: Model.VerificationRequest,
    report: Report,
    webhook?: string,
  ): Promise<Model.VerificationReport>;
}
