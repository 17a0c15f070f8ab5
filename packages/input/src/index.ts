export { InputError } from './input-error.ts';
export { unknownName } from './unknown-name.ts';
