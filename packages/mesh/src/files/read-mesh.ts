import { readGmsh } from '../gmsh/read-gmsh.ts';
import type { Includer } from '../inp/cards.ts';
import { readInp } from '../inp/read-inp.ts';
import type { Mesh } from '../shape.ts';
import { buildMesh } from './build-mesh.ts';
import type { MeshLimits } from './mesh-file.ts';
import { headOf, unpackMesh } from './unpack.ts';

/**
 * Reads a Gmsh, Abaqus or CalculiX mesh. The content tells which, as CalculiX's own meshes are
 * called `.msh` too. `include` gives the files that it names.
 */
export function readMesh(
  bytes: Uint8Array,
  label: string,
  limits: MeshLimits,
  include: Includer = () => undefined,
): { mesh: Mesh; warnings: string[]; isAxisymmetric?: boolean } {
  const plain = unpackMesh(bytes, label, limits.fileBytes);
  const head = headOf(plain);
  const isInp = !head.includes('$MeshFormat') && /^[ \t]*\*[ \t]*[*a-z]/im.test(head);
  const file = isInp ? readInp(plain, label, limits, include) : readGmsh(plain, label, limits);
  return { ...buildMesh(file, label, limits.cells), isAxisymmetric: file.isAxisymmetric };
}
