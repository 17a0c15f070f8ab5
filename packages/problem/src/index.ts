export type * from './affine-system.ts';
export type { Shape } from '@ritz/fem';
export { buildSystem, shapeOf } from './build-system.ts';
export type { ProblemSource } from './document/schema.ts';
