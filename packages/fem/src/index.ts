export type * from './shape.ts';
export { drawShape } from './drawing/draw-shape.ts';
export type * from './drawing/drawing.ts';
export { readGmsh } from './gmsh/read-gmsh.ts';
export { mapRegions } from './mesh/map-regions.ts';
export { refineShape } from './mesh/refine.ts';
export { P1 } from './elements/p1.ts';
export { P2 } from './elements/p2.ts';
export { Domain } from './forms/domain.ts';
export type { Datum } from './forms/patch.ts';
export {
  assembleDiffusion,
  type Condition,
  type DiffusionProblem,
  type Material,
} from './physics/diffusion.ts';
export { assembleOutput, type OutputPart } from './physics/outputs.ts';
export { makeSpace, type Nodes } from './space/space.ts';
