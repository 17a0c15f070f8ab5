export { Answers } from './answers/answers.ts';
export { byParameter } from './answers/point.ts';
export type { ReadRange } from './file/container.ts';
export * from './file/model-file.ts';
export { CoercivityBound } from './online/coercivity.ts';
export { Evaluator } from './online/evaluator.ts';
export type { DualWeightedForm } from './online/functional.ts';
export * from './reduced-model.ts';
export * from './schemas/index.ts';
