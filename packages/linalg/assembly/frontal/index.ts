export { frontAssemblePanel, frontAssembleUpdate } from './extend-add';
export { frontSchurComplement, solveStrips } from './eliminate';
export { clear, factorFronts } from './factor';
export { frontSwapRows, luPivots } from './lu';
export { frontBackward, frontForward } from './substitute';
export { frontBackwardBlock, frontForwardBlock } from './substitute-block';
export { frontLdl, frontLdlUpdate } from './ldl';
export { solvePivotBlocks } from './ldl-pivots';
