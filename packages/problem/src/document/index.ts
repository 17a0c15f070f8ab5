// The problem document and its cheap checks. The API imports this, so it loads no numerical code.
export { referencedFiles } from './affine-parts.ts';
export { readProblem } from './disk.ts';
export { listExamples, readExample, type Example } from './examples.ts';
export { parameterBox } from './formulas.ts';
export { DOCUMENT_SCHEMA } from './json-schema.ts';
export { LIMITS } from './limits.ts';
export { parseDocument, storedProblem } from './parse.ts';
export { ProblemDocument, type ProblemSource } from './schema.ts';
export { TrainingOptions } from './training-options.ts';
export { withTraining } from './training.ts';
export { checkUploadSizes } from './upload-sizes.ts';
export { withIncludes } from './includes.ts';
export { matchFiles, uploadedFiles } from './uploads.ts';
export { readYaml } from './yaml-text.ts';
export { labelsOf } from './labels.ts';
