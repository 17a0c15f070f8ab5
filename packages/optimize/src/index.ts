export * from './projected-bfgs.ts';
