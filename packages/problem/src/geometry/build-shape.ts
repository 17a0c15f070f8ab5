import type { Parameter } from '@ritz/expression';
import { drawShape, type Shape } from '@ritz/fem';
import {
  checkGeometry,
  readDrawing,
  type FormulaReader,
  type ShapeKeys,
} from '../document/drawing.ts';
import { LIMITS } from '../document/limits.ts';

export interface ShapeContext {
  readonly parameters: readonly Parameter[];
  readonly formula: FormulaReader;
  /** By the names that the document gives them. */
  readonly files: ReadonlyMap<string, Uint8Array>;
}

/** The mesh and maps that a document's `geometry` and `mesh` describe. */
export function buildShape(keys: ShapeKeys, { parameters, formula }: ShapeContext): Shape {
  checkGeometry(keys, formula);
  const { geometry, mesh = {} } = keys;
  return drawShape(readDrawing(geometry!, formula), mesh, parameters, LIMITS.cells);
}
