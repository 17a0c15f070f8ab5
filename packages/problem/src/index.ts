export type * from './affine-system.ts';
export { buildSystem } from './build-system.ts';
export type { ProblemSource } from './document/schema.ts';
