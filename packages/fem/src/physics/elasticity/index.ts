export { assembleElasticity, assembleInertia } from './forms.ts';
export { DISPLACEMENT_NAMES, type ElasticProblem, type Solid, type Support } from './problem.ts';
export { checkHeld } from './rigid-motions.ts';
export { splitBySolid } from './solids.ts';
export { Structure } from './structure.ts';
