export { leadingPlace, roundAt } from './decimal.ts';
export { FieldError, formatPath, quote, type FieldPath } from './field-error.ts';
export { fileError } from './file-error.ts';
export { InputError } from './input-error.ts';
export { checkModelName, isModelId } from './model-name.ts';
export { checkShape } from './shape.ts';
export { shapeChecker } from './shape-checker.ts';
export { decodeText, isGzip, unpackText } from './text.ts';
export { unknownName } from './unknown-name.ts';
