export type Operands = [lower: number, upper: number, weights: number, swaps: number];

/** The exports of assembly/frontal, which states their contracts. Arguments are mostly pointers. */
export interface FrontalKernels {
  frontAssemblePanel(front: number, side: number): void;
  frontAssembleUpdate(front: number, side: number): void;
  factorFronts(first: number, last: number, ...operands: [...Operands, scratch: number]): number;
  luPivots(front: number, ...operands: [...Operands, scratch: number]): number;
  solveStrips(front: number, side: number, opposite: number, ...rangesAndScratch: number[]): number;
  frontSchurComplement(front: number, side: number, ...operandsAndRanges: number[]): void;
  spreadUpdate(ancestor: number, side: number, ...operandsAndRange: number[]): void;
  interleave(plain: number, vectors: number, count: number, ...operands: number[]): void;
  separate(plain: number, vectors: number, count: number, ...operands: number[]): void;
  addCopies(originals: number, first: number, count: number, x: number, lanes: number): void;
  takeCopies(originals: number, first: number, count: number, x: number, lanes: number): void;
  clear(start: number, bytes: number): void;
  frontLdl(front: number, side: number, work: number, inverses: number, scratch: number): number;
  frontLdlUpdate(front: number, side: number, work: number): void;
  ldlSchurComplement(front: number, side: number, ...operandsAndRanges: number[]): void;
  solvePivotBlocks(inverses: number, size: number, x: number, lanes: number): void;
  forwardFronts(first: number, last: number, whole: number, ...operands: number[]): void;
  backwardFronts(first: number, last: number, whole: number, ...operands: number[]): void;
  forwardBorder(front: number, from: number, to: number, ...operands: number[]): void;
  sumBorder(front: number, from: number, to: number, sum: number, ...operands: number[]): void;
  addSums(front: number, sums: number, count: number, x: number, lanes: number): void;
}
