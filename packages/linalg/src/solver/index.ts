export { analyze, factorRowLengths, type Analysis } from './analysis.ts';
export { Cholesky } from './cholesky.ts';
export { analyzeIndefinite, type IndefiniteAnalysis } from './indefinite-analysis.ts';
export { Ldl } from './ldl.ts';
export { Lu } from './lu.ts';
export { SolveError, solveChecked } from './solve-checked.ts';
