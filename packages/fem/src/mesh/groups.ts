import type { Mesh } from '../shape.ts';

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

/** By its name or an alias. A mesh file's names are in composed form, and a document's may not be. */
export function findGroup(mesh: Mesh, kind: GroupKind, name: string): Int32Array | undefined {
  const groups = mesh[kind];
  return groups.get(name) ?? groups.get(mesh.aliases?.[kind].get(name) ?? name.normalize('NFC'));
}
