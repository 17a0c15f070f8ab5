export * from './kinds.ts';
export * from './reduced-model.ts';
export { targetNames } from './coefficients.ts';
export { CoercivityBound } from './stability/coercivity.ts';
export { InfSupInterpolant, splineTerms } from './stability/inf-sup.ts';
export { TensorRatio } from './stability/tensors.ts';
export { Evaluator } from './steady/evaluator.ts';
export { DualWeightedForm } from './steady/functional.ts';
