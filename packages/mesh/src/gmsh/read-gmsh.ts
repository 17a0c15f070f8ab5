import { InputError } from '@ritz/errors';
import { Elements, type MeshFile, type MeshLimits } from '../files/mesh-file.ts';
import { parseGmsh } from './parse.ts';

const SAVE_ALL = 'Gmsh saves only what is in a physical group, if there is any';
const EMPTY =
  'is named in the mesh file but is empty, as -save_all (Mesh.SaveAll) leaves every group in ' +
  'version 2.2; save the mesh without that option or as version 4.1, and see that the group ' +
  'holds something';
const PERIODIC =
  '$Periodic is ignored: the solution is not made periodic, and each of those boundaries ' +
  'has only the condition that the document gives it';

/** An unpacked Gmsh file, with its physical groups by name and by number. */
export function readGmsh(bytes: Uint8Array, label: string, limits: MeshLimits): MeshFile {
  const { nodes, coordinates, blocks, names, isPeriodic } = parseGmsh(bytes, label, limits);
  const elements = new Elements();
  const groups = [0, 1, 2, 3].map(() => new Map<string, number[]>());
  const aliases = groups.map(() => new Map<string, string>());
  for (const { type, tags, corners, groups: numbers } of blocks) {
    if (tags.length === 0) continue;
    const own = groups[type.dimension];
    const lists = numbers.map((number) => {
      const name = names.get(`${type.dimension} ${number}`) ?? String(number);
      aliases[type.dimension].set(String(number), name);
      return own.get(name) ?? own.set(name, []).get(name)!;
    });
    tags.forEach((tag, k) => {
      const places = corners.slice(type.corners * k, type.corners * (k + 1)).map((node) => {
        const place = nodes.get(node);
        if (place !== undefined) return place;
        throw new InputError(`${label}: element ${tag} has node ${node}, which is not in $Nodes`);
      });
      const element = elements.add(type, tag, places);
      for (const list of lists) list.push(element);
    });
  }
  groups.forEach((own, dimension) => own.forEach((_, name) => aliases[dimension].delete(name)));
  const side = elements.dimensions.includes(3) ? 'Surface' : 'Curve';
  return {
    coordinates,
    elements,
    groups,
    aliases,
    unusable: new Map([...names.values()].map((name) => [name, EMPTY])),
    warnings: isPeriodic ? [PERIODIC] : [],
    advice: {
      noCells: `there are no triangles or tetrahedra; ${SAVE_ALL}, so add a Physical Surface or Volume`,
      noVolume:
        'there are no tetrahedra, and the triangles do not have one z; draw a 2D mesh in the x-y ' +
        `plane, or mesh in 3D with a Physical Volume (${SAVE_ALL})`,
      join: 'use BooleanFragments or Coherence in Gmsh, and mesh again',
      boundary: `use a Physical ${side}`,
      embed: `embed its ${side.toLowerCase()}s in the mesh`,
    },
  };
}
