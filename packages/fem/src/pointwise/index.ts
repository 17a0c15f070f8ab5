export { variableIndices } from '../forms/datum.ts';
export { arbitraryLevel, InertialFlow } from './flow.ts';
export type { GivenValues, PointwiseForm, PointwiseTerm } from './form.ts';
export { heatForm, usingSolution } from './heat.ts';
export { outflow } from './outflow.ts';
export { pointwiseExtreme, pointwisePart, type PointwisePart } from './outputs.ts';
