export {
  columnsAmong,
  columnsNeeded,
  readColumns,
  type Columns,
  type TextColumn,
} from './columns.ts';
export { readNumberList, type NumberList } from './number-list.ts';
export { withoutUnits } from './units.ts';
export { writeCell } from './write-cell.ts';
export { readObservations, type ReadingsOptions } from './readings.ts';
export { findTimeColumn, oneIfAlike, readSteps } from './times.ts';
