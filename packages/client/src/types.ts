// The API's types by their names in openapi.yaml, from which the build generates them.
import type { components, paths } from '../generated/schema.js';

export type { paths };
export type Schemas = components['schemas'];

export type Alias = Schemas['Alias'];
export type Bounded = Schemas['Bounded'];
export type CalibrateAnswer = Schemas['CalibrateAnswer'];
export type CalibrateRequest = Schemas['CalibrateRequest'];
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
export type ParetoAnswer = Schemas['ParetoAnswer'];
export type ParetoRequest = Schemas['ParetoRequest'];
export type Point = Schemas['Point'];
export type ProblemDocument = Schemas['ProblemDocument'];
export type Progress = Schemas['Progress'];
export type Query = Schemas['Query'];
export type SimulateAnswer = Schemas['SimulateAnswer'];
export type SimulateRequest = Schemas['SimulateRequest'];
export type StateSpace = Schemas['StateSpace'];
export type StateSpaceRequest = Schemas['StateSpaceRequest'];
export type SolveAnswer = Schemas['SolveAnswer'];
export type StudyAnswer = Schemas['StudyAnswer'];
export type StudyRequest = Schemas['StudyRequest'];
export type SweepAnswer = Schemas['SweepAnswer'];
export type SweepQuery = Schemas['SweepQuery'];
export type TrainingOptions = Schemas['TrainingOptions'];
export type UncertaintyAnswer = Schemas['UncertaintyAnswer'];
export type UncertaintyRequest = Schemas['UncertaintyRequest'];
export type VerificationReport = Schemas['VerificationReport'];
export type VerificationRequest = Schemas['VerificationRequest'];

export interface FmuRequest {
  /** The constants. Any other parameter is an input if it can be, or else at its default or the centre of its range. */
  parameters?: Record<string, number>;
  step?: number;
  outputs?: string[];
  size?: number;
}
