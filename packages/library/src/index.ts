// `ritz`: the evaluator, for a Node program that has a model file and no server.
export type {
  Bounded,
  CalibrateAnswer,
  CalibrateRequest,
  ErrorBoundAnswer,
  FieldAnswer,
  FieldQuery,
  GradientAnswer,
  GradientQuery,
  ModelSummary,
  OptimizeAnswer,
  OptimizeRequest,
  Point,
  Query,
  SolveAnswer,
  FmuRequest,
  SimulateAnswer,
  SimulateRequest,
  StateSpace,
  StateSpaceRequest,
  SweepAnswer,
  SweepQuery,
  UncertaintyAnswer,
  UncertaintyRequest,
} from '@ritz/client';
export { InputError } from '@ritz/errors';
export { loadModel, type Model } from './model.ts';
