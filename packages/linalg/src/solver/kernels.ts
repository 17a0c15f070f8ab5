/** The exports of assembly/frontal, which states their contracts. Arguments are mostly pointers. */
export interface FrontalKernels {
  frontAssemblePanel(front: number, side: number): void;
  frontAssembleUpdate(front: number, side: number): void;
  frontSchurComplement(front: number, side: number, opposite: number): void;
  frontCholesky(front: number, side: number, scratch: number): number;
  frontLu(
    front: number,
    lower: number,
    upper: number,
    weights: number,
    swaps: number,
    scratch: number,
  ): number;
  frontSwapRows(front: number, swaps: number, x: number, lanes: number, undo: number): void;
  frontForward(front: number, side: number, x: number): void;
  frontBackward(front: number, side: number, x: number): void;
  frontForwardBlock(front: number, side: number, x: number, stride: number): void;
  frontBackwardBlock(front: number, side: number, x: number, stride: number): void;
}
