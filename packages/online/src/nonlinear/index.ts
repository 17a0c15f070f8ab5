// What training needs of the nonlinear kind.
export { HIERARCHICAL } from './data.ts';
export type { Floors, NonlinearSystem, StoredTensor, StoredTerm, Written } from './data.ts';
export { byDistance, NotConverged, ReducedEquations } from './equations.ts';
export type { Estimated } from './estimate.ts';
export { combine } from './fields.ts';
export { Ground } from './ground.ts';
export { Integrand, type Stretch } from './integrand.ts';
export { newton, type Solve } from './newton.ts';
export { Rule } from './rule.ts';
export { pointInStep, stepThrough } from './run.ts';
export { Solution } from './solution.ts';
export { monomialCount } from './tensor.ts';
