export type * from './shape.ts';
export { drawShape } from './drawing/draw-shape.ts';
export type * from './drawing/drawing.ts';
