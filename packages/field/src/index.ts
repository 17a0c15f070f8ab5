export { cellGradients } from './cell-gradients.ts';
export { Deformation } from './deformation.ts';
export type { Field } from './field.ts';
export { EDGES, movePoints, nodesPerCell, type MeshData, type SolidData } from './mesh-data.ts';
export { FLOW_FIELDS, type PotentialFlow } from './potential-flow.ts';
export { stressFields } from './stress.ts';
export { escapeXml, VTU_TYPE, writeVtu } from './vtu.ts';
