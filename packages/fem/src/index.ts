export type * from './shape.ts';
export { drawShape } from './drawing/draw-shape.ts';
export type * from './drawing/drawing.ts';
export { readGmsh } from './gmsh/read-gmsh.ts';
export { mapRegions } from './mesh/map-regions.ts';
export { refineShape } from './mesh/refine.ts';
