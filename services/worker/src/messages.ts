import type { Progress, VerificationReport, VerificationRequest } from '@ritz/model';
import type { ProblemSource } from '@ritz/problem/document';

/** What a job's thread is started with. It holds all the input: the thread never sees the store. */
export type Order =
  | {
      kind: 'train';
      source: ProblemSource;
      saved?: Uint8Array;
      checkpointSeconds: number;
      threads?: number;
    }
  | { kind: 'verify'; modelFile: Uint8Array; request: VerificationRequest };

/** What each kind of order yields. */
export interface Products {
  train: Uint8Array;
  verify: VerificationReport;
}

/** The thread sends any number of the first two, then one of the others. */
export type Message =
  | { progress: Progress }
  | { checkpoint: Uint8Array }
  | { product: Products[Order['kind']] }
  | { permanentFault: string };
