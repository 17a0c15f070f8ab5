export type * from './affine-system.ts';
export { buildSystem, shapeOf } from './build-system.ts';
export type { ProblemSource } from './document/schema.ts';
export type { Shape } from '@ritz/mesh';
