export { frontAssemblePanel, frontAssembleUpdate } from './extend-add';
export { frontCholesky, frontSchurComplement } from './eliminate';
export { frontLu, frontSwapRows } from './lu';
export { frontBackward, frontForward } from './substitute';
export { frontBackwardBlock, frontForwardBlock } from './substitute-block';
export { frontLdl, frontLdlUpdate } from './ldl';
export { solvePivotBlocks } from './ldl-pivots';
