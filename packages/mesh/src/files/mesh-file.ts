// What every reader of meshes gives: nodes, elements and named groups.

export interface MeshLimits {
  readonly fileBytes: number;
  readonly cells: number;
}

/** Nodes and elements, over the limit on cells: facets and curved cells need room too. */
export const ITEMS_BY_CELL = 2;

/** Elements of every dimension. Corners are in the order that Gmsh and Abaqus share. */
export class Elements {
  readonly dimensions: number[] = [];
  /** The file's own number for each, for messages. */
  readonly tags: number[] = [];
  private readonly nodes: number[] = [];
  private readonly starts = [0];
  private readonly cornerCounts: number[] = [];
  private readonly curved: boolean[] = [];

  /** Gives the element's index. `nodes` has its corners, and then any others that a reader wants back. */
  add(
    type: { dimension: number; corners: number; nodes: number },
    tag: number,
    nodes: readonly number[],
  ): number {
    this.dimensions.push(type.dimension);
    this.cornerCounts.push(type.corners);
    this.curved.push(type.nodes > type.corners);
    this.starts.push(this.nodes.push(...nodes));
    return this.tags.push(tag) - 1;
  }

  cornersOf(element: number): number[] {
    const start = this.starts[element];
    return this.nodes.slice(start, start + this.cornerCounts[element]);
  }

  nodesOf(element: number): number[] {
    return this.nodes.slice(this.starts[element], this.starts[element + 1]);
  }

  isCurved(element: number): boolean {
    return this.curved[element];
  }

  /** The dimension of the mesh that they make, and the elements that fill it. */
  filling(): { dimension: 2 | 3; filling: number[] } {
    const dimension = this.dimensions.includes(3) ? 3 : 2;
    const filling: number[] = [];
    this.dimensions.forEach((own, element) => own === dimension && filling.push(element));
    return { dimension, filling };
  }
}

export interface MeshFile {
  /** x, y and z of each node. */
  readonly coordinates: readonly number[];
  readonly elements: Elements;
  /** For each dimension from 0 to 3, the elements of each name. */
  readonly groups: readonly ReadonlyMap<string, readonly number[]>[];
  /** For each dimension, other names of its groups. */
  readonly aliases: readonly ReadonlyMap<string, string>[];
  /** Why a name that the file has is of no use, unless it turns out to be a region or a boundary. */
  readonly unusable: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
  /** Its elements are of a type that stands for a body of revolution. */
  readonly isAxisymmetric?: boolean;
  /** Remedies in the words of the program that writes the format. */
  readonly advice: Readonly<Record<'noCells' | 'noVolume' | 'join' | 'boundary' | 'embed', string>>;
}
