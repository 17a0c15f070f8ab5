export { frontAssemblePanel, frontAssembleUpdate, spreadUpdate } from './extend-add';
export { frontSchurComplement, solveStrips } from './eliminate';
export { clear, factorFronts } from './factor';
export { luPivots } from './lu';
export { addSums, backwardFronts, forwardBorder, forwardFronts, sumBorder } from './sweeps';
export { frontLdl, frontLdlUpdate, ldlSchurComplement } from './ldl';
export { solvePivotBlocks } from './ldl-pivots';
export { addCopies, interleave, separate, takeCopies } from './vector-rows';
