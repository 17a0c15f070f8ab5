export {
  addCombinedColumns,
  addTiledColumns,
  combineSymmetric,
  combineTiles,
  copyColumns,
} from './tiles';
export { factorGeneral, factorSymmetric, solveFactored } from './small';
export { combineLanes, subtractCombinedLanes, subtractImageLanes } from './lanes';
export { solveLanes } from './lane-solve';
export { addColumns, addMultiple } from './axpy';
export { compensatedDot, panelDots, panelSubtract } from './tall';
export { combineColumns, dotColumns, scaleColumn, sweepColumns } from './columns';
export { sparseProduct } from './sparse-product';
