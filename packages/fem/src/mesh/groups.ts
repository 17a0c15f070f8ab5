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
