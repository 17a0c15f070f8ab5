// The bundler puts these in place of Node's globals.
export { Buffer } from './buffer.ts';
