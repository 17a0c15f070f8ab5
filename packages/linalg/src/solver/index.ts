export { analyze, type Analysis } from './analysis.ts';
export { Cholesky } from './cholesky.ts';
export { Lu } from './lu.ts';
export { SolveError, solveChecked } from './solve-checked.ts';
