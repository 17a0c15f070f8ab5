export type * from './affine-system.ts';
export type * from './nonlinear-system.ts';
export { buildSystem, shapeOf } from './build-system.ts';
export type { ProblemSource } from './document/schema.ts';
export { cellEnergies, onFinerMesh } from '@ritz/fem';
export { cellSizes, refineEdges, refineShape, type Shape } from '@ritz/mesh';
export type { Block, Stiffness } from '@ritz/fem';
