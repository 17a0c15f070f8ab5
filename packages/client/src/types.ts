// The API's types by their names in openapi.yaml, from which the build generates them.
import type { components, paths } from '../generated/schema.js';

export type { paths };
export type Schemas = components['schemas'];

export type Bounded = Schemas['Bounded'];
export type ErrorBoundAnswer = Schemas['ErrorBoundAnswer'];
export type Example = Schemas['Example'];
export type FieldAnswer = Schemas['FieldAnswer'];
export type FieldQuery = Schemas['FieldQuery'];
export type GradientAnswer = Schemas['GradientAnswer'];
export type GradientQuery = Schemas['GradientQuery'];
export type Job = Schemas['Job'];
export type ModelSummary = Schemas['ModelSummary'];
export type OptimizeAnswer = Schemas['OptimizeAnswer'];
export type OptimizeRequest = Schemas['OptimizeRequest'];
export type Point = Schemas['Point'];
export type ProblemDocument = Schemas['ProblemDocument'];
export type Progress = Schemas['Progress'];
export type Query = Schemas['Query'];
export type SolveAnswer = Schemas['SolveAnswer'];
export type SweepAnswer = Schemas['SweepAnswer'];
export type SweepQuery = Schemas['SweepQuery'];
export type TrainingOptions = Schemas['TrainingOptions'];
export type VerificationReport = Schemas['VerificationReport'];
export type VerificationRequest = Schemas['VerificationRequest'];
