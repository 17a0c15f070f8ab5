export { assembleElasticity, assembleInertia, type ElasticSystem } from './forms.ts';
export { DISPLACEMENT_NAMES, type ElasticProblem, type Solid, type Support } from './problem.ts';
export { checkHeld } from './rigid-motions.ts';
export { splitBySolid } from './solids.ts';
export { Structure } from './structure.ts';
export { stiffnessOf, type Stiffness } from './stiffness.ts';
export type { Block } from './blocks.ts';
export { quantityParts, type StructuralQuantity } from './quantities.ts';
export { singularStresses } from './singular.ts';
