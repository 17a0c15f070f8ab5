export * from './cost.ts';
export { readPoints } from './csv/read-points.ts';
export { jsonPieces, toJson } from './json.ts';
export { QUERY_LIMITS } from './limits.ts';
export * from './open-model.ts';
export * from './operations.ts';
export * from './sweep.ts';
export * from './vtu.ts';
