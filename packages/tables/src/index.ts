export {
  columnsAmong,
  columnsNeeded,
  readColumns,
  type Columns,
  type TextColumn,
} from './columns.ts';
export { readNumberList, type NumberList } from './number-list.ts';
export { writeCell } from './write-cell.ts';
