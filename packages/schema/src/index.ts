export { checkIdentifier } from './identifier.ts';
export { checkModelName, isModelId } from './model-name.ts';
export { checkShape } from './shape.ts';
export { shapeChecker } from './shape-checker.ts';
export { tidyShape } from './tidy.ts';
export { LABELS } from './labels.ts';
