import { facesOf } from '../files/faces.ts';
import type { Elements } from '../files/mesh-file.ts';
import { TupleIndex } from '../tuple-index.ts';
import { middlesOf } from './element-types.ts';

export interface Face {
  readonly element: number;
  readonly corners: number[];
}

/** The faces of the elements that fill a mesh, to be found by their nodes. */
export class FaceIndex {
  private readonly dimension: number;
  private readonly faces: TupleIndex;
  /** For each face: its first element, its place among that one's faces, and whether it has another. */
  private readonly owners: number[] = [];
  private readonly places: number[] = [];
  private readonly isShared: boolean[] = [];
  /** The faces whose first corner is a node are a chain: its head, and each one's next. */
  private readonly heads: Int32Array;
  private readonly next: number[] = [];
  /** 1 for a corner of some element, 2 for another of its nodes. */
  private readonly uses: Uint8Array;

  constructor(
    private readonly elements: Elements,
    nodes: number,
  ) {
    const { dimension, filling } = elements.filling();
    this.dimension = dimension;
    const capacity = filling.reduce((sum, k) => sum + Math.min(elements.cornersOf(k).length, 6), 0);
    this.faces = new TupleIndex(4, capacity);
    this.heads = new Int32Array(nodes).fill(-1);
    this.uses = new Uint8Array(nodes);
    for (const element of filling) {
      const corners = elements.cornersOf(element);
      for (const node of elements.nodesOf(element)) this.uses[node] ||= 2;
      for (const node of corners) this.uses[node] = 1;
      facesOf(dimension, corners).forEach((own, place) => {
        if (own.length < dimension) return;
        const face = this.faces.add(padded(own));
        this.isShared[face] = face < this.owners.length;
        if (this.isShared[face]) return;
        this.owners.push(element);
        this.places.push(place);
        this.next.push(this.heads[own[0]]);
        this.heads[own[0]] = face;
      });
    }
  }

  isOuter(corners: readonly number[]): boolean {
    return this.isShared[this.faces.find(padded(corners))] === false;
  }

  /**
   * The faces that a set of nodes makes up: outer ones if they take in all its corners, or else
   * inner ones too. None if some corner is still left over, or if the set holds a volume.
   * `work` is told of each face that is tried.
   */
  spannedBy(nodes: ReadonlySet<number>, work: (count: number) => void): Face[] {
    const { elements, dimension } = this;
    const [outer, inner]: Face[][] = [[], []];
    let [tried, holdsVolume] = [0, false];
    const has = (node: number): boolean => node < 0 || nodes.has(node);
    for (const node of nodes) {
      for (let face = this.heads[node]; face >= 0; face = this.next[face], tried++) {
        if (!this.faces.points(face).every(has)) continue;
        const element = this.owners[face];
        const [own, all] = [elements.cornersOf(element), elements.nodesOf(element)];
        const corners = facesOf(dimension, own)[this.places[face]];
        if (!middlesOf(dimension, own.length, all, corners).every(has)) continue;
        (this.isShared[face] ? inner : outer).push({ element, corners });
        holdsVolume ||= all.every(has);
      }
    }
    work(tried);
    const needed = [...nodes].filter((node) => this.uses[node] === 1).length;
    const covers = (faces: Face[]): boolean =>
      new Set(faces.flatMap(({ corners }) => corners)).size === needed;
    if (covers(outer)) return outer;
    const both = [...outer, ...inner];
    return !holdsVolume && covers(both) ? both : [];
  }
}

function padded(corners: readonly number[]): number[] {
  return [...corners, -1, -1];
}
