export { cellGradients } from './cell-gradients.ts';
export type { Field } from './field.ts';
export { EDGES, movePoints, nodesPerCell, type MeshData } from './mesh-data.ts';
export { FLOW_FIELDS, type PotentialFlow } from './potential-flow.ts';
export { escapeXml, VTU_TYPE, writeVtu } from './vtu.ts';
