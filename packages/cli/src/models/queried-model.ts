import type { AnswerOf, OperationName, Study, SweepFormat, SweepInput } from '@ritz/operations';
import type * as Model from '@ritz/model';
import type { Report } from '../progress.ts';

/** A model in a file or on a server. Both check a request and answer it alike. */
export interface QueriedModel {
  summary(): Promise<Model.ModelSummary>;
  /** In a file, a long query tells `onProgress` what share is done. */
  ask<Name extends OperationName>(
    name: Name,
    request: object,
    onProgress?: (share: number) => void,
  ): Promise<AnswerOf<Name>>;
  /** As a job; in a file, only one that enriches. `file` is of the model that answered. */
  study(
    study: Study,
    report: Report,
    webhook?: string,
  ): Promise<{ answer: unknown; file(): Promise<Uint8Array> }>;
  sweep(input: SweepInput, format: SweepFormat): Promise<string>;
  file(source: boolean): Promise<Uint8Array>;
  fmu(request: Model.FmuRequest): Promise<Uint8Array>;
  verify(
    request: Model.VerificationRequest,
    report: Report,
    webhook?: string,
  ): Promise<Model.VerificationReport>;
}
