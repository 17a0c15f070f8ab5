import type { Parameter } from '@ritz/expression';
import { drawShape, mapRegions, type Shape } from '@ritz/mesh';
import { checkGeometry, readDrawing, readMaps, type ShapeKeys } from '../document/drawing.ts';
import type { FormulaReader } from '../document/formulas.ts';
import { readMeshFile, type MeshKeys } from './mesh-file.ts';
import { unlistedRegions } from './unlisted-regions.ts';

export interface ShapeContext {
  readonly parameters: readonly Parameter[];
  readonly formula: FormulaReader;
  /** By the names that the document gives them. */
  readonly files: ReadonlyMap<string, Uint8Array>;
}

/** The mesh and maps that a document's `geometry` and `mesh` describe, in at most so many `cells`. */
export function buildShape(
  keys: ShapeKeys & MeshKeys,
  { parameters, formula, files }: ShapeContext,
  cells: number,
): Shape {
  checkGeometry(keys, formula);
  const { geometry, mesh = {}, physics } = keys;
  if (geometry) return drawShape(readDrawing(geometry, formula), mesh, parameters, cells);
  const read = readMeshFile(keys, files, cells);
  const shape = mapRegions(read.mesh, readMaps(mesh, formula), parameters);
  const unlisted =
    physics && 'regions' in physics ? unlistedRegions(read.mesh, physics.regions) : [];
  return { ...shape, warnings: [...unlisted, ...read.warnings, ...shape.warnings] };
}
