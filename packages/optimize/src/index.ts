export { inverseFactor } from './dense/cholesky.ts';
export { spectralNorm } from './dense/eigen.ts';
export {
  congruence,
  submatrix,
  tabulate,
  times,
  type Matrix,
  type Vector,
} from './dense/matrix.ts';
export { findFeasible, minimize, type Method, type Search } from './minimize.ts';
export { multiStart, spreadPoints, type Minimum } from './multi-start.ts';
export { combine, type Jet, type Problem } from './problem.ts';
