export { minimizeOnBox } from './dense/box-quadratic.ts';
export { inverseFactor, solveDefinite } from './dense/cholesky.ts';
export { spectralNorm, symmetricEigen } from './dense/eigen.ts';
export {
  congruence,
  submatrix,
  tabulate,
  times,
  type Matrix,
  type Vector,
} from './dense/matrix.ts';
export { findFeasible, minimize, type Method, type Search, type Settings } from './minimize.ts';
export { distinct, multiStart, spreadPoints, type Minimum } from './multi-start.ts';
export { combine, type Jet, type Problem } from './problem.ts';
