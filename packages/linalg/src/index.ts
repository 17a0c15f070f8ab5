export { CapacityError } from './arena.ts';
export * from './sparse/matrix.ts';
export * from './solver/index.ts';
