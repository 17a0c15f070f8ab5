export { P1 } from './elements/p1.ts';
export { P2 } from './elements/p2.ts';
export { Domain } from './forms/domain.ts';
export type { Datum, Listed } from './forms/datum.ts';
export {
  assembleDiffusion,
  assembleMass,
  type Condition,
  type DiffusionProblem,
} from './physics/diffusion.ts';
export { assembleOutput, integralsOf, type OutputPart } from './physics/outputs.ts';
export { assembleSites, type Sites } from './physics/sites.ts';
export { cellEnergies } from './space/changes.ts';
export { makeSpace, type Nodes, type Space } from './space/space.ts';
export type { Integral } from './forms/products.ts';
export { assembleControl, controlElements, controlPatches } from './physics/control.ts';
export type { ControlProblem, Plant } from './physics/control.ts';
export { extraction } from './physics/nodal-field.ts';
export type { FlowCondition } from './physics/stokes/conditions.ts';
export { StokesForms, flowSpace, VELOCITY_NAMES } from './physics/stokes/flow.ts';
export type { Fluid, StokesProblem } from './physics/stokes/flow.ts';
export { levelCorrection, quantityIntegrals, type Quantity } from './physics/stokes/quantities.ts';
export { assembleStokes, flowFields, PRESSURE_WEIGHT } from './physics/stokes/stokes.ts';
export type { Material } from './physics/materials.ts';
export { interpolate } from './forms/prescribe.ts';
export type { Pieces } from './forms/pieces.ts';
export * from './physics/elasticity/index.ts';
