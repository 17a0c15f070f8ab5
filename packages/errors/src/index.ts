export { FieldError, formatPath, inField, quote, type FieldPath } from './field-error.ts';
export { diskFault, fileError } from './file-error.ts';
export { ConflictError, InputError, placed, unlessRefused } from './input-error.ts';
export { listenError } from './listen-error.ts';
export { nearestName, unknownName } from './unknown-name.ts';
