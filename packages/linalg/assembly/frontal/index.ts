export { frontAssemblePanel, frontAssembleUpdate, spreadUpdate } from './extend-add';
export { frontSchurComplement, solveStrips } from './eliminate';
export { clear, factorFronts } from './factor';
export { luPivots } from './lu';
export { backwardBorder, backwardFronts, forwardBorder, forwardFronts } from './sweeps';
export { frontLdl, frontLdlUpdate } from './ldl';
export { solvePivotBlocks } from './ldl-pivots';
