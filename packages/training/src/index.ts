export { enrich } from './enrich.ts';
export { FullProblem } from './full/full-problem.ts';
export type { Checkpoint } from './journal.ts';
export { withMeshError } from './mesh/verified.ts';
export { survey, type Survey } from './survey.ts';
export { train } from './train.ts';
export type { RunOptions } from './train-cell.ts';
export { verify } from './verify.ts';
export { Training, trainModel, verifyModel } from './model-files.ts';
