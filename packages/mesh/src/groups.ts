import { quote, unknownName } from '@ritz/errors';
import type { Mesh } from './shape.ts';

/** Gathers the cells of regions, or the facets of boundaries, by name. */
export class Groups {
  private readonly lists = new Map<string, number[]>();

  add(name: string, members: readonly number[]): void {
    const list = this.lists.get(name);
    if (list) list.push(...members);
    else this.lists.set(name, [...members]);
  }

  finish(): Map<string, Int32Array> {
    return new Map([...this.lists].map(([name, list]) => [name, Int32Array.from(list)]));
  }
}

export type GroupKind = 'regions' | 'boundaries';

/**
 * By its name or an alias. A mesh file's names are in composed form, and a document's may not be.
 * A format that ignores case gives each name an alias in capitals.
 */
export function findGroup(mesh: Mesh, kind: GroupKind, name: string): Int32Array | undefined {
  const groups = mesh[kind];
  const composed = name.normalize('NFC');
  return (
    groups.get(name) ?? groups.get(mesh.aliases?.[kind].get(composed.toUpperCase()) ?? composed)
  );
}

/** Some regions or some boundaries. Without `kind`, the names must show which. */
export interface GroupNames {
  readonly names: readonly string[];
  readonly kind?: GroupKind;
}

const WORDS = { regions: 'region', boundaries: 'boundary' };

/** Says why `name` is no group of this kind, or of either kind. `extra` names are valid too. */
export function missingGroup(
  mesh: Mesh,
  kind: GroupKind | undefined,
  name: string,
  extra: readonly string[] = [],
): string {
  const kinds = kind ? [kind] : (['regions', 'boundaries'] as const);
  const wanted = kinds.map((own) => WORDS[own]).join(' or ');
  const composed = name.normalize('NFC');
  const reason = mesh.unusable?.get(composed) ?? mesh.unusable?.get(composed.toUpperCase());
  if (reason) return `${quote(name)} ${reason}`;
  const other = kind === 'regions' ? 'boundaries' : 'regions';
  if (findGroup(mesh, other, name)) return `${quote(name)} is a ${WORDS[other]}, not a ${wanted}`;
  if (mesh.unusable && mesh.regions.size + mesh.boundaries.size === 0) {
    return (
      `unknown ${wanted} ${quote(name)}: no element of the mesh file is in a physical group or a set; ` +
      "define them, and in Gmsh's version 2.2 save without -save_all (Mesh.SaveAll)"
    );
  }
  return unknownName(wanted, name, [...kinds.flatMap((own) => [...mesh[own].keys()]), ...extra]);
}
