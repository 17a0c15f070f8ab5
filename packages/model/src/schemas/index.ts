export * from './answer.ts';
export * from './field.ts';
export * from './optimize.ts';
export * from './query.ts';
export * from './summary.ts';
export * from './verification.ts';
export * from './run.ts';
export * from './time.ts';
