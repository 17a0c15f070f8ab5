type Procedure = (...pointersAndSizes: number[]) => void;
type Query = (...pointersAndSizes: number[]) => number;

/** The exports of assembly/dense, where each is described. */
export interface DenseKernels {
  readonly addColumns: Procedure;
  readonly addMultiple: Procedure;
  readonly combineSymmetric: Procedure;
  readonly combineTiles: Procedure;
  readonly addCombinedColumns: Procedure;
  readonly addTiledColumns: Procedure;
  readonly copyColumns: Procedure;
  readonly factorSymmetric: Query;
  readonly factorGeneral: Query;
  readonly solveFactored: Procedure;
  readonly combineLanes: Procedure;
  readonly subtractCombinedLanes: Procedure;
  readonly solveLanes: Query;
  readonly subtractImageLanes: Procedure;
  readonly compensatedDot: Query;
  readonly sparseProduct: Procedure;
  readonly panelDots: Procedure;
  readonly panelSubtract: Procedure;
}

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}
