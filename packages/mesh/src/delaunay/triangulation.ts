export const next = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);
export const previous = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1);
export const triangleOf = (edge: number): number => Math.floor(edge / 3);

/** What a half-edge is joined to: its twin and its segment. */
type Joint = readonly [twin: number, segment: number];
const OPEN: Joint = [-1, -1];

/** Anticlockwise triangles as half-edges: 3t, 3t + 1 and 3t + 2 go round triangle t. */
export class Triangulation {
  constructor(
    /** The point at which each half-edge starts. */
    readonly starts: number[],
    /** -1 on the outer boundary. */
    readonly twins: number[],
    /** The segment that each half-edge is part of, or -1. */
    readonly segments: number[],
    readonly labels: number[],
  ) {}

  copy(): Triangulation {
    const { starts, twins, segments, labels } = this;
    return new Triangulation([...starts], [...twins], [...segments], [...labels]);
  }

  /** The ends of a half-edge, then the third corner of its triangle. */
  corners(edge: number): [number, number, number] {
    return [this.starts[edge], this.starts[next(edge)], this.starts[previous(edge)]];
  }

  /**
   * Swaps the diagonal of two triangles. Like the splits, it returns the half-edges that now face
   * one point, here the third corner of `edge`.
   */
  flip(edge: number): number[] {
    const twin = this.twins[edge];
    const [a, b, c] = this.corners(edge);
    const d = this.starts[previous(twin)];
    const [bc, ca, ad, db] = [next(edge), previous(edge), next(twin), previous(twin)].map((e) =>
      this.joint(e),
    );
    const [t, u] = [triangleOf(edge), triangleOf(twin)];
    this.write(t, this.labels[t], [a, d, c], [ad, OPEN, ca]);
    this.write(u, this.labels[t], [d, b, c], [db, bc, [3 * t + 1, -1]]);
    return [3 * t, 3 * u];
  }

  splitTriangle(t: number, point: number): number[] {
    const [a, b, c] = this.corners(3 * t);
    const [ab, bc, ca] = [0, 1, 2].map((k) => this.joint(3 * t + k));
    const [u, label] = [this.labels.length, this.labels[t]];
    this.write(t, label, [a, b, point], [ab, OPEN, OPEN]);
    this.write(u, label, [b, c, point], [bc, OPEN, [3 * t + 1, -1]]);
    this.write(u + 1, label, [c, a, point], [ca, [3 * t + 2, -1], [3 * u + 1, -1]]);
    return [3 * t, 3 * u, 3 * u + 3];
  }

  splitEdge(edge: number, point: number): number[] {
    const [twin, segment] = this.joint(edge);
    const halve = (half: number, first: number, second: number): number[] => {
      const [a, b, c] = this.corners(half);
      const [bc, ca] = [this.joint(next(half)), this.joint(previous(half))];
      const [t, u] = [triangleOf(half), this.labels.length];
      this.write(t, this.labels[t], [c, a, point], [ca, [first, segment], OPEN]);
      this.write(u, this.labels[t], [b, c, point], [bc, [3 * t + 2, -1], [second, segment]]);
      return [3 * t, 3 * u];
    };
    const [t, u] = halve(edge, -1, -1);
    return twin < 0 ? [t, u] : [t, u, ...halve(twin, u + 2, t + 1)];
  }

  private joint(edge: number): Joint {
    return [this.twins[edge], this.segments[edge]];
  }

  private write(t: number, label: number, corners: number[], joints: Joint[]): void {
    this.labels[t] = label;
    for (let k = 0; k < 3; k++) {
      const [twin, segment] = joints[k];
      this.starts[3 * t + k] = corners[k];
      this.twins[3 * t + k] = twin;
      this.segments[3 * t + k] = segment;
      if (twin >= 0) this.twins[twin] = 3 * t + k;
    }
  }
}
