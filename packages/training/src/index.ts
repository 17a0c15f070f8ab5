export { train } from './train.ts';
export { verify } from './verify.ts';
