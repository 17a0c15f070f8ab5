import { quote } from '@ritz/errors';
import { rangeOf, readMesh, type Mesh } from '@ritz/mesh';
import { fail } from '../document/formulas.ts';
import { includedName } from '../document/includes.ts';
import { labelsOf } from '../document/labels.ts';
import { LIMITS } from '../document/limits.ts';
import type { ProblemDocument, ProblemSource } from '../document/schema.ts';

/** Most parts are under this many metres across, and over this many millimetres. */
const LARGE_PART = 10;
const METRES = /(?<![a-z])m(?![a-z])/i;
const SMALLER_LENGTHS = /(?<![a-z])([mcuµμ]m|in|MPa)(?![a-z])/i;

export type MeshKeys = Partial<
  Pick<ProblemDocument, 'mesh' | 'physics' | 'parameters' | 'outputs'>
>;

/** The mesh in a document's `mesh.file`, at its `mesh.scale`. */
export function readMeshFile(
  keys: MeshKeys,
  files: ProblemSource['files'],
  cells: number,
): { mesh: Mesh; warnings: string[] } {
  const { file, scale } = keys.mesh!;
  const name = file!;
  const bytes = files.get(name);
  if (!bytes) fail(['mesh', 'file'], `${quote(name)} was not supplied`);
  const { mesh, warnings, isAxisymmetric } = readMesh(
    bytes,
    name,
    { fileBytes: LIMITS.fileBytes, cells },
    (input) => files.get(includedName(name, input)),
  );
  if (isAxisymmetric && mesh.dimension === 2 && !('axisymmetric' in (keys.physics ?? {}))) {
    warnings.unshift(
      `${name}: its elements are axisymmetric, but the document's physics is plane; ` +
        'add "axisymmetric: true" to it, or false if plane is meant',
    );
  }
  if (scale === undefined) return { mesh, warnings: [...unitWarnings(keys, mesh), ...warnings] };
  return { mesh: { ...mesh, points: mesh.points.map((x) => scale * x) }, warnings };
}

/** A mesh file has no unit, so the only evidence is its size beside the units that the document states. */
function unitWarnings(keys: MeshKeys, { points, dimension }: Mesh): string[] {
  const details = labelsOf(keys as ProblemDocument).outputDetails ?? {};
  const units = [...(keys.parameters ?? []), ...Object.values(details)].map(
    ({ unit }) => unit ?? '',
  );
  const metric = units.find((unit) => METRES.test(unit));
  if (!metric || units.some((unit) => SMALLER_LENGTHS.test(unit))) return [];
  const ranges = [0, 1, 2].slice(0, dimension).map((axis) => rangeOf(points, dimension, axis));
  const width = Math.max(...ranges.map(([low, high]) => high - low));
  if (width < LARGE_PART) return [];
  return [
    `mesh.scale: the document has the unit ${quote(metric)}, and by that the mesh is ` +
      `${Number(width.toPrecision(3))} metres across; write scale: 0.001 if the file is in ` +
      'millimetres, or scale: 1 if it is in metres',
  ];
}
