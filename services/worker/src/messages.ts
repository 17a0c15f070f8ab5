import type { Progress, VerificationReport, VerificationRequest } from '@ritz/model';
import type { Study } from '@ritz/operations';
import type { ProblemSource } from '@ritz/problem/document';
import type { CellOrder, FirstVerdict, Plan, Verdict } from '@ritz/training/plan';

export type TrainingOrder =
  | { kind: 'train'; saved?: Uint8Array; checkpointSeconds: number }
  | { kind: 'cell'; cell: CellOrder }
  | { kind: 'join'; plan: Plan; cells: Uint8Array[] };

export type StudyOrder =
  | { kind: 'study'; seconds: number; threads?: number }
  | { kind: 'part'; index: number }
  | { kind: 'joinParts'; parts: Uint8Array[] };

/**
 * What a job's thread is started with, or is sent later. It holds all the input: the thread never
 * sees the store. Only the first order to a thread has the `problem` or the `subject`.
 */
export type Order =
  | (TrainingOrder & { problem?: { source: ProblemSource; threads?: number; refinement?: string } })
  | (StudyOrder & { subject?: { modelFile: Uint8Array; study: Study } })
  | { kind: 'verify'; modelFile: Uint8Array; request: VerificationRequest };

/** What each kind of order yields. */
export interface Products {
  /** The model's file, unless the box has to be cut. */
  train: Uint8Array | FirstVerdict;
  cell: { verdict: Verdict; cell?: Uint8Array };
  join: Uint8Array;
  verify: VerificationReport;
  /** For a study of several parts, only their number. */
  study: Studied | number;
  part: Uint8Array;
  joinParts: Studied;
}

export interface Studied {
  /** As JSON. */
  readonly answer: Uint8Array;
  /** If the study has enriched the model. */
  readonly modelFile?: Uint8Array;
}

/** For each order the thread sends any number of the first two, then one of the others. */
export type Message =
  | { progress: Progress }
  | { checkpoint: Uint8Array }
  | { product: Products[Order['kind']] }
  | { permanentFault: string };
